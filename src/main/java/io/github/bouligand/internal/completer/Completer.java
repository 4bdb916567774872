package io.github.bouligand.internal.completer;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.ProofFiles;
import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.check.Claims;
import io.github.bouligand.internal.check.Fraction;
import io.github.bouligand.internal.check.ProofChecker;
import io.github.bouligand.internal.check.Quadratic;
import io.github.bouligand.model.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the text proof of one problem: {@link #begin}, any number of claims, and {@link #end}.
 * Each method throws {@link IncompleteException} where it can make nothing of its input, and {@link
 * CancellationException} once the thread is interrupted.
 */
public final class Completer {
  private final ExactModel model;
  private final Consumer<Text> out;
  private @Nullable BranchPoint point;
  private @Nullable RayCompleter ray;

  /** Prepares to hand the lines of a proof to a consumer, one at a time. */
  public Completer(Problem problem, Consumer<String> lines) {
    model = new ExactModel(problem);
    out =
        text -> {
          if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException();
          }
          lines.accept(text.toString());
        };
  }

  /**
   * Writes the model, and the point if there is one.
   *
   * @param status the certificate of the status, since a ray has a say in the point's sides
   */
  public void begin(double @Nullable [] given, @Nullable Certificate status) {
    out.accept(model.line(ProofChecker.HEADER));
    model.write(out);
    if (given != null) {
      ray =
          status instanceof Certificate.Unbounded proof
              ? new RayCompleter(model, given, proof.ray())
              : null;
      point = ray == null ? new BranchPoint(model, given, side -> true) : ray.point;
      out.accept(point.line());
    }
  }

  /**
   * Writes the claim that the follower replies optimally at the point, which must come first.
   *
   * @param certificate that of the optimum of the follower's own problem there
   */
  public void claimReply(Certificate.Optimal certificate) {
    double[] x = existingPoint().x;
    ExactModel own = new ExactModel(Objects.requireNonNull(model.ledger.follower()).problemAt(x));
    Quadratic cost = Quadratic.of(own.objective);
    Fraction[] exact = Linear.exact(x);
    Fraction value = cost.at(exact);
    double bound = 0 - Claims.mostGap(cost, value, exact).minus(value).below();
    new ScopeCompleter(own, size(), out)
        .write(own.line("claim reply").number(bound), Fraction.of(bound), x, certificate.steps());
  }

  private BranchPoint existingPoint() {
    if (point == null) {
      throw new IncompleteException("the claim is about a point, but there is none");
    }
    return point;
  }

  /** Returns the size of the problem's points: of the given one, and by the data alone. */
  public double size() {
    double size = point == null ? 1 : point.size();
    for (int k = 0; k < model.quantities.size(); k++) {
      boolean counts = k < model.variables || point == null;
      size = Math.max(size, counts ? model.typical(k) : 0);
    }
    return size;
  }

  /**
   * Writes the claim of a status's certificate, with its steps.
   *
   * @param bound for an optimum, a bound that the same steps are to prove; or NaN
   * @return the bound that the claim states, in the problem's own sense; or NaN
   */
  public double claimStatus(Certificate certificate, double bound) {
    if (certificate instanceof Certificate.Optimal proof) {
      return claimOptimal(proof.steps(), bound);
    } else if (certificate instanceof Certificate.Stored proof && !proof.infeasible()) {
      return claimOptimal(read(proof.file()), bound);
    } else if (certificate instanceof Certificate.Stored proof) {
      claimInfeasible(read(proof.file()));
    } else if (certificate instanceof Certificate.Infeasible proof) {
      claimInfeasible(proof.steps());
    } else if (certificate instanceof Certificate.Stationary proof) {
      new StationarityCompleter(model, existingPoint(), out).write(proof.steps());
    } else if (certificate instanceof Certificate.Separable proof) {
      new StationarityCompleter(model, existingPoint(), out).write(proof);
    } else if (certificate instanceof Certificate.Unbounded && ray != null) {
      out.accept(ray.line());
    } else {
      existingPoint();
      throw new IncompleteException("the text format has no rule for a monotone system");
    }
    return Double.NaN;
  }

  private void claimInfeasible(List<ProofStep> steps) {
    new ScopeCompleter(model, size(), out).write(model.line("claim infeasible"), null, null, steps);
  }

  /**
   * Claims the reported bound, or else the weakest that the solver counts as optimal. Near zero the
   * solver's gap rests on natural units, which the checker does not know, and may exceed its cap.
   * The text then claims only the bound.
   */
  private double claimOptimal(List<ProofStep> steps, double reported) {
    double[] x = existingPoint().x;
    double least = model.ledger.leastBound(x, 0);
    double sign = model.problem.objective().sense().sign();
    double minimised = Double.isNaN(reported) ? least : Math.max(least, sign * reported);
    IncompleteException.unless(Double.isFinite(minimised), "the objective is not finite");
    Quadratic objective = Quadratic.of(model.objective);
    Fraction[] exact = Linear.exact(x);
    Fraction value = objective.at(exact);
    double capped = -Claims.mostGap(objective, value, exact).minus(value).below();
    // A cap that differs only by rounding is no reason to claim less.
    boolean isNearCap = capped - minimised <= (value.toDouble() - minimised) / 16;
    double bound = sign * (isNearCap ? Math.max(capped, minimised) : minimised) + 0.0;
    claimBound(isNearCap ? "claim optimal" : "claim bound", bound, steps);
    return bound;
  }

  /** Writes the claim that no feasible point beats a bound, with the steps of its certificate. */
  public void claimBound(double bound, Certificate certificate) {
    claimBound(
        "claim bound",
        bound,
        certificate instanceof Certificate.StoredBound proof
            ? read(proof.file())
            : ((Certificate.Bounded) certificate).steps());
  }

  private void claimBound(String claim, double bound, List<ProofStep> steps) {
    IncompleteException.unless(Double.isFinite(bound), "the bound is not finite");
    Fraction minimised = Fraction.of(model.problem.objective().sense().sign() * bound);
    new ScopeCompleter(model, size(), out)
        .write(model.line(claim).number(bound), minimised, point == null ? null : point.x, steps);
  }

  /** Deferred subtrees must be put in their places, so all steps have to be at hand. */
  private static List<ProofStep> read(String name) {
    try {
      Path file = Path.of(name);
      IncompleteException.unless(
          Files.size(file) <= Runtime.getRuntime().maxMemory() / 4,
          "the proof file is too large to complete in this heap");
      return ProofFiles.read(file);
    } catch (IOException | IllegalArgumentException e) {
      throw new IncompleteException("the proof file " + name + " cannot be read");
    }
  }

  public void end() {
    out.accept(model.line("end"));
  }
}
