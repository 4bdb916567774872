package io.github.bouligand.cli;

import static io.github.bouligand.cli.JsonInput.required;

import com.fasterxml.jackson.core.JsonGenerator;
import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.model.SparseVector;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON form of {@link ProofStep}s and their vectors, in both directions. */
final class ProofStepJson {
  private ProofStepJson() {}

  static void write(List<ProofStep> steps, JsonGenerator json) throws IOException {
    json.writeStartArray();
    for (ProofStep step : steps) {
      json.writeStartObject();
      writeFields(step, json);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void writeFields(ProofStep step, JsonGenerator json) throws IOException {
    json.writeStringField("kind", step.getClass().getSimpleName().toLowerCase(Locale.ROOT));
    if (step instanceof ProofStep.Split split) {
      json.writeNumberField("pair", split.pair());
    } else if (step instanceof ProofStep.Resumed resumed) {
      json.writeNumberField("index", resumed.index());
    } else if (step instanceof ProofStep.Empty empty) {
      writeVector("multipliers", empty.multipliers(), json);
    } else if (step instanceof ProofStep.Bound bound) {
      writeVector("multipliers", bound.multipliers(), json);
      writeVector("anchor", bound.anchor(), json);
    } else if (step instanceof ProofStep.Divide divide) {
      json.writeNumberField("variable", divide.variable());
      json.writeNumberField("below", divide.below());
      json.writeNumberField("above", divide.above());
    } else if (step instanceof ProofStep.Limit limit) {
      json.writeNumberField("position", limit.position());
      json.writeBooleanField("upper", limit.upper());
      json.writeNumberField("value", limit.value());
    } else if (step instanceof ProofStep.Cut cut) {
      writeVector("coefficients", cut.coefficients(), json);
      json.writeNumberField("least", cut.least());
    } else if (step instanceof ProofStep.Rounding rounding) {
      writeVector("coefficients", rounding.cut().coefficients(), json);
      json.writeNumberField("least", rounding.cut().least());
      writeVector("whole", rounding.whole(), json);
      json.writeNumberField("below", rounding.below());
      writeVector("first", rounding.first(), json);
      writeVector("second", rounding.second(), json);
    } else if (step instanceof ProofStep.Cutoff cutoff) {
      json.writeNumberField("value", cutoff.value());
    } else if (step instanceof ProofStep.Envelope envelope) {
      writeProducts(envelope.products(), json);
      writeVector("anchor", envelope.anchor(), json);
    } else if (step instanceof ProofStep.Convexify convexify) {
      writeProducts(convexify.products(), json);
      writeVector("diagonal", convexify.diagonal(), json);
    } else {
      writeStructure(step, json);
    }
  }

  /** Writes the fields of the steps that rest on followers, blocks or new variables. */
  private static void writeStructure(ProofStep step, JsonGenerator json) throws IOException {
    if (step instanceof ProofStep.Gap gap) {
      writeGap(gap, json);
    } else if (step instanceof ProofStep.Duality leaf) {
      json.writeNumberField("weight", leaf.weight());
      writeIndices("parameters", leaf.parameters(), json);
      json.writeArrayFieldStart("reply");
      for (SparseVector vector : leaf.reply()) {
        writeVector(vector, json);
      }
      json.writeEndArray();
      writeVector("multipliers", leaf.multipliers(), json);
      writeVector("anchor", leaf.anchor(), json);
    } else if (step instanceof ProofStep.Cases cases) {
      json.writeNumberField("variable", cases.variable());
      json.writeNumberField("below", cases.below());
      json.writeNumberField("above", cases.above());
      json.writeNumberField("steps", cases.steps());
    } else if (step instanceof ProofStep.Vertices vertices) {
      writeGap(vertices.gap(), json);
      json.writeNumberField("weight", vertices.weight());
      writeIndices("variables", vertices.variables(), json);
      writeIndices("own_rows", vertices.ownRows(), json);
    } else if (step instanceof ProofStep.Binaries binaries) {
      writeIndices("variables", binaries.variables(), json);
      writeIndices("own_pairs", binaries.ownPairs(), json);
    } else if (step instanceof ProofStep.Twins twins) {
      writeIndices("equations", twins.equations(), json);
      writeIndices("twins", twins.twins(), json);
    } else if (step instanceof ProofStep.Tangent tangent) {
      writeProducts(tangent.products(), json);
      writeVector("anchor", tangent.anchor(), json);
    } else if (step instanceof ProofStep.Define define) {
      writeIndices("left", define.left(), json);
      writeIndices("right", define.right(), json);
      writeVector("sides", define.sides(), json);
      writeVector("anchor", define.anchor(), json);
    } else if (step instanceof ProofStep.Reply reply) {
      writeReply(reply, json);
    } else if (step instanceof ProofStep.ReplyCut cut) {
      writeReply(cut.reply(), json);
    } else if (step instanceof ProofStep.Cycle cycle) {
      writeIndices("variables", cycle.variables(), json);
      writeIndices("odd", cycle.odd(), json);
    } else if (step instanceof ProofStep.Fix fix) {
      writeIndices("forcing_rows", fix.forcingRows(), json);
    } else if (step instanceof ProofStep.Lift lift) {
      writeIndices("positions", lift.positions(), json);
      writeVector("levels", lift.levels(), json);
    } else if (step instanceof ProofStep.Block block) {
      writeIndices("positions", block.positions(), json);
      json.writeNumberField("bound", block.bound());
      json.writeNumberField("steps", block.steps());
    }
  }

  private static void writeGap(ProofStep.Gap gap, JsonGenerator json) throws IOException {
    json.writeArrayFieldStart("sums");
    for (ProofStep.Products sum : gap.sums()) {
      json.writeStartObject();
      writeProducts(sum, json);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void writeProducts(ProofStep.Products products, JsonGenerator json)
      throws IOException {
    writeVector("pairs", products.pairs(), json);
    writeVector("rows", products.rows(), json);
    writeIndices("factors", products.factors(), json);
  }

  static void writeIndices(String field, List<Integer> indices, JsonGenerator json)
      throws IOException {
    json.writeArrayFieldStart(field);
    for (int index : indices) {
      json.writeNumber(index);
    }
    json.writeEndArray();
  }

  static void writeVector(String name, @Nullable SparseVector vector, JsonGenerator json)
      throws IOException {
    if (vector == null) {
      json.writeNullField(name);
      return;
    }
    json.writeFieldName(name);
    writeVector(vector, json);
  }

  private static void writeVector(SparseVector vector, JsonGenerator json) throws IOException {
    int[] indices = vector.indices();
    json.writeStartObject();
    json.writeNumberField("size", vector.size());
    json.writeFieldName("indices");
    json.writeArray(indices, 0, indices.length);
    new JsonOutput(json).numbers("values", vector.values());
    json.writeEndObject();
  }

  private static ProofStep.Products readProducts(JsonInput in) throws IOException {
    Fields of = new Fields(new HashMap<>());
    in.beginObject();
    while (in.nextField()) {
      switch (in.field()) {
        case "factors" -> of.values.put("factors", in.indices());
        case "pairs", "rows" -> of.values.put(in.field(), readVector(in));
        default -> in.skip();
      }
    }
    return of.products();
  }

  static ProofStep read(JsonInput in) throws IOException {
    Fields of = new Fields(new HashMap<>());
    in.beginObject();
    while (in.nextField()) {
      switch (in.field()) {
        case "kind" -> of.values.put("kind", in.text());
        case "upper" -> of.values.put("upper", in.truth());
        case "index", "steps" -> of.values.put(in.field(), in.whole());
        case "pair", "variable", "position" -> of.values.put(in.field(), in.index());
        case "below", "above", "value", "least", "bound", "weight" ->
            of.values.put(in.field(), in.number());
        case "sums" -> of.values.put("sums", new ProofStep.Gap(in.list(() -> readProducts(in))));
        case "reply" ->
            of.values.put("reply", in.list(() -> readVector(in)).toArray(SparseVector[]::new));
        case "factors",
            "positions",
            "parameters",
            "forcing_rows",
            "variables",
            "own_rows",
            "own_pairs",
            "equations",
            "twins",
            "left",
            "right",
            "sources",
            "odd" ->
            of.values.put(in.field(), in.indices());
        case "multipliers",
            "anchor",
            "coefficients",
            "pairs",
            "rows",
            "diagonal",
            "levels",
            "whole",
            "first",
            "second",
            "values",
            "slopes",
            "sides" ->
            of.values.put(in.field(), readVector(in));
        default -> in.skip();
      }
    }
    return step(of);
  }

  private static void writeReply(ProofStep.Reply reply, JsonGenerator json) throws IOException {
    writeIndices("variables", reply.variables(), json);
    writeVector("values", reply.values(), json);
    writeIndices("sources", reply.sources(), json);
    writeVector("slopes", reply.slopes(), json);
  }

  private static ProofStep.Reply reply(Fields of) {
    return new ProofStep.Reply(
        of.indices("variables"), of.vector("values"), of.indices("sources"), of.vector("slopes"));
  }

  private static ProofStep step(Fields of) {
    String kind = of.get("kind", String.class);
    return switch (kind) {
      case "split" -> new ProofStep.Split(of.index("pair"));
      case "empty" -> new ProofStep.Empty(of.vector("multipliers"));
      case "bound" ->
          new ProofStep.Bound(of.vector("multipliers"), (SparseVector) of.values.get("anchor"));
      case "divide" ->
          new ProofStep.Divide(of.index("variable"), of.number("below"), of.number("above"));
      case "limit" ->
          new ProofStep.Limit(
              of.index("position"), of.get("upper", Boolean.class), of.number("value"));
      case "cut" -> new ProofStep.Cut(of.vector("coefficients"), of.number("least"));
      case "rounding" ->
          new ProofStep.Rounding(
              new ProofStep.Cut(of.vector("coefficients"), of.number("least")),
              of.vector("whole"),
              of.number("below"),
              of.vector("first"),
              of.vector("second"));
      case "define" ->
          new ProofStep.Define(
              of.indices("left"), of.indices("right"), of.vector("sides"), of.vector("anchor"));
      case "reply" -> reply(of);
      case "replycut" -> new ProofStep.ReplyCut(reply(of));
      case "cycle" -> new ProofStep.Cycle(of.indices("variables"), of.indices("odd"));
      case "cutoff" -> new ProofStep.Cutoff(of.number("value"));
      case "envelope" -> new ProofStep.Envelope(of.products(), of.vector("anchor"));
      case "convexify" -> new ProofStep.Convexify(of.products(), of.vector("diagonal"));
      case "lift" -> new ProofStep.Lift(of.indices("positions"), of.vector("levels"));
      case "block" ->
          new ProofStep.Block(
              of.indices("positions"), of.number("bound"), of.get("steps", Long.class));
      case "cases" ->
          new ProofStep.Cases(
              of.index("variable"),
              of.number("below"),
              of.number("above"),
              of.get("steps", Long.class));
      case "fix" -> new ProofStep.Fix(of.indices("forcing_rows"));
      case "vertices" ->
          new ProofStep.Vertices(
              of.get("sums", ProofStep.Gap.class),
              of.number("weight"),
              of.indices("variables"),
              of.indices("own_rows"));
      case "twins" -> new ProofStep.Twins(of.indices("equations"), of.indices("twins"));
      case "tangent" -> new ProofStep.Tangent(of.products(), of.vector("anchor"));
      case "gap" -> of.get("sums", ProofStep.Gap.class);
      case "binaries" -> new ProofStep.Binaries(of.indices("variables"), of.indices("own_pairs"));
      case "duality" ->
          new ProofStep.Duality(
              of.number("weight"),
              of.indices("parameters"),
              List.of(of.get("reply", SparseVector[].class)),
              of.vector("multipliers"),
              (SparseVector) of.values.get("anchor"));
      case "deferred" -> new ProofStep.Deferred();
      case "resumed" -> new ProofStep.Resumed(of.get("index", Long.class));
      default -> throw new IllegalArgumentException("'" + kind + "' is not a kind of step");
    };
  }

  static SparseVector readVector(JsonInput in) throws IOException {
    Integer size = null;
    int[] indices = null;
    double[] values = null;
    in.beginObject();
    while (in.nextField()) {
      switch (in.field()) {
        case "size" -> size = in.index();
        case "indices" -> indices = in.indices();
        case "values" -> values = in.numbers();
        default -> in.skip();
      }
    }
    return SparseVector.ofEntries(
        required(size, "size"), required(indices, "indices"), required(values, "values"));
  }

  /** The fields of one step, which may come in any order. */
  private record Fields(Map<String, Object> values) {
    <T> T get(String name, Class<T> type) {
      return type.cast(required(values.get(name), name));
    }

    int index(String name) {
      return get(name, Integer.class);
    }

    double number(String name) {
      return get(name, Double.class);
    }

    ProofStep.Products products() {
      return new ProofStep.Products(vector("pairs"), vector("rows"), indices("factors"));
    }

    List<Integer> indices(String name) {
      return Arrays.stream(get(name, int[].class)).boxed().toList();
    }

    SparseVector vector(String name) {
      return get(name, SparseVector.class);
    }
  }
}
