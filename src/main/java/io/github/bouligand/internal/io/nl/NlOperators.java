package io.github.bouligand.internal.io.nl;

import static java.util.Map.entry;

import io.github.bouligand.internal.expression.Operator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The operation codes of the .nl format: those that can be solved, and the names of the rest. */
final class NlOperators {
  /** The codes of operations that are written in terms of others. */
  static final int LESS = 6;

  static final int PIECEWISE = 64;
  static final int SQUARE = 77;
  static final int LOGISTIC = 79;
  static final int SIGNED_POWER = 80;

  private static final Map<Integer, Operator> FIXED =
      Map.ofEntries(
          entry(0, Operator.PLUS),
          entry(1, Operator.MINUS),
          entry(2, Operator.TIMES),
          entry(3, Operator.DIVIDE),
          entry(5, Operator.POWER),
          entry(15, Operator.ABS),
          entry(16, Operator.NEGATE),
          entry(37, Operator.TANH),
          entry(38, Operator.TAN),
          entry(39, Operator.SQRT),
          entry(40, Operator.SINH),
          entry(41, Operator.SIN),
          entry(42, Operator.LOG10),
          entry(43, Operator.LOG),
          entry(44, Operator.EXP),
          entry(45, Operator.COSH),
          entry(46, Operator.COS),
          entry(47, Operator.ATANH),
          entry(48, Operator.ATAN2),
          entry(49, Operator.ATAN),
          entry(50, Operator.ASINH),
          entry(51, Operator.ASIN),
          entry(52, Operator.ACOSH),
          entry(53, Operator.ACOS),
          entry(76, Operator.POWER),
          entry(78, Operator.POWER));

  private static final Map<Integer, Operator> LISTS =
      Map.of(11, Operator.MIN, 12, Operator.MAX, 54, Operator.PLUS);

  private NlOperators() {}

  /** Returns the operation of a code, or null if it is not supported. */
  static @Nullable Operator of(int code) {
    return FIXED.getOrDefault(code, LISTS.get(code));
  }

  /** Returns whether a count of operands follows the code. */
  static boolean takesList(int code) {
    return LISTS.containsKey(code);
  }

  /** Returns why a code without an operation is refused. */
  static String refusal(int code) {
    String name =
        switch (code) {
          case 4 -> "mod";

          case 13 -> "floor";
          case 14 -> "ceil";
          case 20, 70, 71, 21, 34, 72, 73 -> "of logic";
          case 22, 23, 24, 28, 29, 30 -> "of comparison";
          case 35, 65 -> "if-then-else";
          case 55 -> "div";
          case 56 -> "precision";
          case 57 -> "round";
          case 58 -> "trunc";
          case 59 -> "count";
          case 60, 61 -> "numberof";
          case 62, 67 -> "atleast";
          case 63, 68 -> "atmost";

          case 66, 69 -> "exactly";
          case 74, 75 -> "alldiff";
          default -> null;
        };
    return name == null
        ? "o" + code + " is not an operator of the format"
        : "the operator " + name + " (o" + code + ") is not supported, since it is not smooth";
  }
}
