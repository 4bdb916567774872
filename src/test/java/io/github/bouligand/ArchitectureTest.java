package io.github.bouligand;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import io.github.bouligand.internal.certify.Proof;
import io.github.bouligand.internal.certify.ProofTree;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "io.github.bouligand.";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ArchitectureTest::hasMainSource)
          .importPackages("io.github.bouligand");

  private static final Set<String> FOUNDATIONS =
      Set.of("internal.random", "internal.linalg", "internal.control", "internal.sets");
  private static final Set<String> PROOFS = Set.of("certificate", "internal.certify");

  private static final Set<String> CONTINUOUS =
      Set.of(
          "internal.lp.qp", "internal.lp.pdhg", "internal.lp.barrier", "internal.lp.elimination");

  private static final String CHECKER = "internal.check";
  private static final String COMPLETER = "internal.completer";
  private static final String VERIFICATION = "verification";

  private static final Set<String> FORMATS =
      Set.of("internal.io.mps", "internal.io.lp", "internal.io.nl");

  /** What the public classes of {@code io} are built from. */
  private static final Set<String> FILES =
      union(FORMATS, Set.of("internal.io.common", "internal.text"));

  /** The packages on top of the solver, and their own helpers. */
  private static final Set<String> CLIENTS =
      union(
          FILES, Set.of("io", "interop", "testing", "bilevel", "nonlinear", "internal.expression"));

  /** What the solver's ledger may use besides itself. */
  private static final Set<String> KERNELS =
      Set.of("model", "internal.arithmetic", "internal.linalg", "internal.control");

  /** What the completer may use. */
  private static final Set<String> BELOW_COMPLETER =
      union(
          union(PROOFS, FOUNDATIONS),
          Set.of(
              CHECKER,
              "model",
              "internal.arithmetic",
              "internal.lp.engine",
              "internal.lp.simplex"));

  /** From the bottom up. */
  private static final List<Set<String>> LAYERS =
      List.of(
          Set.of(CHECKER),
          Set.of("internal.arithmetic", "internal.text"),
          Set.of("model"),
          FOUNDATIONS,
          Set.of("internal.lp.simplex"),
          CONTINUOUS,
          Set.of("internal.nlp"),
          Set.of("internal.lp.engine"),
          Set.of("lp"),
          PROOFS,
          Set.of("internal.proof", COMPLETER),
          Set.of("internal.search.relaxation"),
          Set.of("internal.search.normal"),
          Set.of("internal.search.monotone"),
          Set.of("internal.search.presolve"),
          Set.of("internal.search.tree"),
          Set.of("internal.search.reply"),
          Set.of("internal.search.heuristic", "internal.search.cuts", "internal.search.follower"),
          Set.of("internal.search.randomized"),
          Set.of("internal.strategy"),
          Set.of("solver"),
          Set.of("internal.expression"),
          Set.of(VERIFICATION),
          Set.of("nonlinear", "bilevel", "interop", "testing"),
          Set.of("internal.io.common"),
          FORMATS,
          Set.of("io"),
          Set.of("cli"));

  @Test
  void noPackageUsesALayerAboveIt() {
    assertNoDependency((from, to) -> isOurs(to) && layer(to) > layer(from));
  }

  @Test
  void neitherTheContinuousSolversNorTheFormatsKnowEachOther() {
    for (Set<String> peers : List.of(CONTINUOUS, FORMATS)) {
      assertNoDependency(
          (from, to) ->
              peers.contains(place(from))
                  && isOurs(to)
                  && peers.contains(place(to))
                  && !place(from).equals(place(to)));
    }
  }

  @Test
  void filesAreReadAndWrittenThroughIo() {
    // A checkpoint is replaced as safely as any other output.
    assertUsedOnlyBy(
        FILES, Set.of("io", "cli", VERIFICATION, "internal.proof", "internal.strategy"));
  }

  @Test
  void theCheckerUsesTheBaseOfTheJdkAlone() {
    Set<String> base = Object.class.getModule().getPackages();
    assertNoDependency(
        (from, to) ->
            place(from).equals(CHECKER)
                && !to.isPrimitive()
                && !to.getPackageName().equals(ROOT + CHECKER)
                && !base.contains(to.getPackageName()));
  }

  @Test
  void theSolverDoesNotKnowTheChecker() {
    assertUsedOnlyBy(Set.of(CHECKER), Set.of(COMPLETER, VERIFICATION, "testing", "cli"));
  }

  @Test
  void theCompleterWorksFromTheCertificateAndServesVerificationAlone() {
    assertUsesOnly(COMPLETER, BELOW_COMPLETER);
    assertUsedOnlyBy(Set.of(COMPLETER), Set.of(VERIFICATION));
  }

  /** To solve again without the monotone route, which no option switches off, takes a strategy. */
  @Test
  void verificationJoinsResultsToTheCompleterAndTheChecker() {
    Set<String> allowed =
        union(BELOW_COMPLETER, Set.of(VERIFICATION, COMPLETER, "solver", "internal.text"));
    assertNoDependency(
        (from, to) ->
            place(from).equals(VERIFICATION)
                && !from.getSimpleName().equals("SecondOpinion")
                && isOurs(to)
                && !allowed.contains(place(to)));
    assertUsedOnlyBy(Set.of(VERIFICATION), Set.of("testing", "cli"));
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching(ROOT + "(**)").should().beFreeOfCycles().check(CLASSES);
  }

  /** A repair may call the simplex, since whatever it proposes is checked. */
  @Test
  void theLedgerSharesOnlyTheModelAndKernelsWithTheSearch() {
    assertNoDependency(
        (from, to) ->
            PROOFS.contains(place(from))
                && isOurs(to)
                && !PROOFS.contains(place(to))
                && !KERNELS.contains(place(to))
                && !(from.getSimpleName().equals("Correction")
                    && Set.of("Engine", "Outcome").contains(to.getSimpleName())));
  }

  @Test
  void onlyTheLedgerCanMakeWhatSetsAStatusOrRaisesABound() {
    for (Class<?> type : List.of(Proof.class, ProofTree.class, ProofTree.Region.class)) {
      assertEquals(0, type.getConstructors().length, type.getName());
      assertTrue(CLASSES.get(type).getModifiers().contains(JavaModifier.FINAL), type.getName());
    }
  }

  @Test
  void theOracleSharesNoArithmeticWithTheSolver() {
    Set<String> oracle =
        Set.of(
            "BruteForce",
            "Enumeration",
            "ExactPolyhedron",
            "ExactObjective",
            "Rational",
            "ReachedLimits");
    assertNoDependency(
        (from, to) ->
            place(from).equals("testing")
                && oracle.contains(from.getSimpleName())
                && isOurs(to)
                && !Set.of("testing", "model").contains(place(to))
                && !to.getName().equals(ROOT + "solver.Status"));
  }

  /**
   * The methods for smooth problems are the exception. The public solver has no Newton method, and
   * would spend most of the time of SQP on the proofs of its steps.
   */
  @Test
  void clientsReachTheSolverThroughThePublicApi() {
    assertNoDependency(
        (from, to) ->
            CLIENTS.contains(place(from))
                && !from.getName().startsWith(ROOT + "nonlinear.Step")
                && isInternal(to)
                && !CLIENTS.contains(place(to))
                && !FOUNDATIONS.contains(place(to))
                && !(place(from).equals("nonlinear") && place(to).equals("internal.nlp"))
                && !place(to).equals(CHECKER));
  }

  /**
   * Replacing a file safely, testing a matrix and checking a text proof are no business of a
   * solver's API.
   */
  @Test
  void theCommandLineBilevelAndInteropUseThePublicApiAlone() {
    assertNoDependency(
        (from, to) ->
            Set.of("cli", "bilevel", "interop").contains(place(from))
                && isInternal(to)
                && !place(to).equals(CHECKER)
                && !to.getName().startsWith(ROOT + "internal.text.OutputFiles")
                && !to.getName().equals(ROOT + "internal.linalg.Semidefinite"));
  }

  @Test
  void optionalLibrariesStayInTheCommandLine() {
    assertNoDependency(
        (from, to) ->
            to.getName().matches("(picocli|com\\.fasterxml)\\..*") && !place(from).equals("cli"));
  }

  @Test
  void ojAlgoStaysBehindItsAdapters() {
    assertNoDependency(
        (from, to) ->
            to.getName().startsWith("org.ojalgo.")
                && !place(from).equals("interop")
                && !from.getName().equals(ROOT + "lp.OjAlgoBackend"));
  }

  @Test
  void noPublicSignatureMentionsAnInternalType() {
    List<String> leaks = new ArrayList<>();
    for (JavaClass type : CLASSES) {
      if (isInternal(type) || !isExported(type)) {
        continue;
      }
      List<JavaType> parents = new ArrayList<>(type.getInterfaces());
      type.getSuperclass().ifPresent(parents::add);
      parents.addAll(type.getTypeParameters());
      if (parents.stream()
          .flatMap(p -> p.getAllInvolvedRawTypes().stream())
          .anyMatch(ArchitectureTest::isInternal)) {
        leaks.add(type.getName());
      }
      for (JavaMember member : type.getMembers()) {
        if (isVisible(member.getModifiers())
            && member.getAllInvolvedRawTypes().stream().anyMatch(ArchitectureTest::isInternal)) {
          leaks.add(member.getFullName());
        }
      }
      type.getCodeUnits().stream()
          .filter(unit -> isVisible(unit.getModifiers()))
          .filter(unit -> unit.getExceptionTypes().stream().anyMatch(ArchitectureTest::isInternal))
          .forEach(unit -> leaks.add(unit.getFullName()));
    }
    assertEquals(List.of(), leaks);
  }

  /** The checker cannot, since the annotations are a library. */
  @Test
  void everyPackageDeclaresItsNullness() {
    assertEquals(
        List.of(),
        CLASSES.stream()
            .filter(type -> !place(type).equals(CHECKER))
            .filter(type -> !type.getPackage().isAnnotatedWith(NullMarked.class))
            .map(JavaClass::getPackageName)
            .distinct()
            .toList());
  }

  private static Set<String> union(Set<String> some, Set<String> others) {
    return Stream.concat(some.stream(), others.stream()).collect(Collectors.toUnmodifiableSet());
  }

  /** Asserts that a package uses none of ours but itself and these. */
  private static void assertUsesOnly(String user, Set<String> allowed) {
    assertNoDependency(
        (from, to) ->
            place(from).equals(user)
                && isOurs(to)
                && !place(to).equals(user)
                && !allowed.contains(place(to)));
  }

  /** Asserts that none but these packages use any of some others. */
  private static void assertUsedOnlyBy(Set<String> used, Set<String> users) {
    assertNoDependency(
        (from, to) ->
            isOurs(to)
                && used.contains(place(to))
                && !used.contains(place(from))
                && !users.contains(place(from)));
  }

  private static boolean hasMainSource(Location location) {
    String uri = location.asURI().toString();
    String file = uri.substring(uri.lastIndexOf("io/github/bouligand"));
    return Files.exists(Path.of("src/main/java", file.replaceFirst("(\\$.*)?\\.class$", ".java")));
  }

  private static void assertNoDependency(BiPredicate<JavaClass, JavaClass> forbidden) {
    assertEquals(
        List.of(),
        CLASSES.stream()
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .filter(
                use ->
                    forbidden.test(
                        use.getOriginClass(), use.getTargetClass().getBaseComponentType()))
            .map(Dependency::getDescription)
            .toList());
  }

  private static boolean isExported(JavaClass type) {
    return isVisible(type.getModifiers())
        && type.getEnclosingClass().map(ArchitectureTest::isExported).orElse(true);
  }

  private static boolean isVisible(Set<JavaModifier> modifiers) {
    return modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED);
  }

  private static boolean isOurs(JavaClass type) {
    return type.getName().startsWith(ROOT);
  }

  private static boolean isInternal(JavaClass type) {
    return type.getName().startsWith(ROOT + "internal.");
  }

  private static String place(JavaClass type) {
    return type.getPackageName().substring(ROOT.length());
  }

  private static int layer(JavaClass type) {
    String key = place(type);
    return IntStream.range(0, LAYERS.size())
        .filter(k -> LAYERS.get(k).contains(key))
        .findFirst()
        .orElseThrow(() -> new AssertionError("package " + key + " is in no layer"));
  }
}
