package io.github.bouligand.benchmarks;

import io.github.bouligand.lp.Backends;
import io.github.bouligand.lp.LpBackend;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Parameters;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The line-ups of the experiments. Each contender takes only the problems that it is for. */
final class Contenders {
  /** The relative gap at which every rival stops, which is the library's default. */
  static final double GAP = 1e-6;

  private Contenders() {}

  /** Returns those that prove global optima. */
  static List<Contender> provers() {
    return List.of(
        own(Parameters.defaults(), Method.GLOBAL).get(0), new ScipContender(), new BigMContender());
  }

  /** Returns those that solve convex QPs. */
  static List<Contender> qpSolvers() {
    return List.of(own(Parameters.defaults(), Method.AUTO).get(0), new HighsQpContender());
  }

  /** Returns the library's methods and every peer. */
  static List<Contender> all(Parameters parameters) {
    return against(peerBackends(true).toList(), parameters);
  }

  /** Returns the library's methods, RBLA and TBTA on these backends, and the MILP. */
  static List<Contender> against(List<LpBackend> peers, Parameters parameters) {
    List<Contender> contenders =
        new ArrayList<>(
            own(parameters, Method.LOCAL, Method.IMPROVE, Method.RPSA, Method.RBLA, Method.TBTA));
    for (LpBackend peer : peers) {
      contenders.add(LibraryContender.of(Method.RBLA, peer, parameters));
      contenders.add(LibraryContender.of(Method.TBTA, peer, parameters));
    }
    contenders.add(new BigMContender());
    return contenders;
  }

  /** Returns methods on the bundled simplex. */
  static List<Contender> own(Parameters parameters, Method... methods) {
    return Stream.of(methods)
        .map(method -> LibraryContender.of(method, Backends.simplex(), parameters))
        .toList();
  }

  /** Returns the authors' RPSA with each penalty of the paper's sensitivity table. */
  static List<Contender> penalties() {
    return Stream.of("0.1", "1", "10", "100", "1000").<Contender>map(MeasuredRpsa::new).toList();
  }

  /** Returns the LP solvers alone. With no basis to keep, each native one gets its presolve. */
  static List<Contender> lpSolvers() {
    return Stream.concat(Stream.of(Backends.simplex()), peerBackends(false))
        .<Contender>map(LpContender::new)
        .toList();
  }

  private static Stream<LpBackend> peerBackends(boolean warm) {
    return Stream.concat(
        NativeBackend.NAMES.stream().map(name -> new NativeBackend(name, warm)),
        Stream.of(Backends.ojAlgo()));
  }
}
