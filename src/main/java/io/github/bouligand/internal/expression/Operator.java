package io.github.bouligand.internal.expression;

/**
 * The operations of an expression graph, with their first and second derivatives. Outside its
 * domain an operation gives NaN or an infinity. {@link StrictMath} keeps runs equal across JDKs.
 */
public enum Operator {
  CONSTANT(0),
  VARIABLE(0),
  PLUS(2),
  MINUS(2),
  TIMES(2),
  DIVIDE(2),
  POWER(2),
  /** A power whose exponent is a constant, so that the base may be zero or negative. */
  FIXED_POWER(2),
  ATAN2(2),
  MIN(2),
  MAX(2),
  ABS(1),
  NEGATE(1),
  SQRT(1),
  EXP(1),
  LOG(1),
  LOG10(1),
  SIN(1),
  COS(1),
  TAN(1),
  ASIN(1),
  ACOS(1),
  ATAN(1),
  SINH(1),
  COSH(1),
  TANH(1),
  ASINH(1),
  ACOSH(1),
  ATANH(1);

  /** The offsets at which {@link #differentiate} writes the partial derivatives by a and b. */
  static final int A = 0;

  static final int B = 1;
  static final int AA = 2;
  static final int AB = 3;
  static final int BB = 4;
  static final int PARTIALS = 5;

  private static final double LOG_OF_TEN = StrictMath.log(10);

  private final int arity;

  Operator(int arity) {
    this.arity = arity;
  }

  public int arity() {
    return arity;
  }

  /** Returns the value; an operation of one operand ignores {@code b}. */
  double apply(double a, double b) {
    return switch (this) {
      case CONSTANT, VARIABLE -> a;
      case PLUS -> a + b;
      case MINUS -> a - b;
      case TIMES -> a * b;
      case DIVIDE -> a / b;
      case POWER, FIXED_POWER -> power(a, b);
      case ATAN2 -> StrictMath.atan2(a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case ABS -> Math.abs(a);
      case NEGATE -> -a;
      case SQRT -> Math.sqrt(a);
      case EXP -> StrictMath.exp(a);
      case LOG -> StrictMath.log(a);
      case LOG10 -> StrictMath.log10(a);
      case SIN -> StrictMath.sin(a);
      case COS -> StrictMath.cos(a);
      case TAN -> StrictMath.tan(a);
      case ASIN -> StrictMath.asin(a);
      case ACOS -> StrictMath.acos(a);
      case ATAN -> StrictMath.atan(a);
      case SINH -> StrictMath.sinh(a);
      case COSH -> StrictMath.cosh(a);
      case TANH -> StrictMath.tanh(a);
      case ASINH ->
          Math.copySign(StrictMath.log1p(Math.abs(a) + a * (a / (1 + StrictMath.hypot(1, a)))), a);
      case ACOSH -> StrictMath.log(a + Math.sqrt(a - 1) * Math.sqrt(a + 1));
      case ATANH -> (StrictMath.log1p(a) - StrictMath.log1p(-a)) / 2;
    };
  }

  boolean hasKink() {
    return this == ABS || this == MIN || this == MAX;
  }

  /** Returns how far the operands are from a kink, which is infinite where there is none. */
  double distanceToKink(double a, double b) {
    return switch (this) {
      case ABS -> Math.abs(a);
      case MIN, MAX -> Math.abs(a - b);
      default -> Double.POSITIVE_INFINITY;
    };
  }

  /**
   * Writes the nonzero partial derivatives at {@code v = apply(a, b)} from {@code out[at]} on. At a
   * kink they belong to one of the pieces that meet there.
   */
  void differentiate(double a, double b, double v, double[] out, int at) {
    if (arity == 1) {
      double slope = slope(a, v);
      out[at + A] = slope;
      out[at + AA] = curvature(a, v, slope);
      return;
    }
    switch (this) {
      case PLUS, MINUS -> {
        out[at + A] = 1;
        out[at + B] = this == PLUS ? 1 : -1;
      }
      case TIMES -> {
        out[at + A] = b;
        out[at + B] = a;
        out[at + AB] = 1;
      }
      case DIVIDE -> {
        out[at + A] = 1 / b;
        out[at + B] = -v / b;
        out[at + AB] = -1 / (b * b);
        out[at + BB] = 2 * v / (b * b);
      }
      case POWER, FIXED_POWER -> {
        out[at + A] = b * power(a, b - 1);
        out[at + AA] = b * (b - 1) * power(a, b - 2);
        if (this == POWER) {
          double log = StrictMath.log(a);
          out[at + B] = v * log;
          out[at + AB] = power(a, b - 1) * (1 + b * log);
          out[at + BB] = v * log * log;
        }
      }
      case ATAN2 -> {
        double square = a * a + b * b;
        out[at + A] = b / square;
        out[at + B] = -a / square;
        out[at + AA] = -2 * a * b / (square * square);
        out[at + AB] = (a * a - b * b) / (square * square);
        out[at + BB] = -out[at + AA];
      }
      case MIN, MAX -> out[at + (v == a ? A : B)] = 1;
      default -> throw new IllegalStateException(this + " has no operands");
    }
  }

  private double slope(double a, double v) {
    return switch (this) {
      case ABS -> Math.copySign(1, a);
      case NEGATE -> -1;
      case SQRT -> 0.5 / v;
      case EXP -> v;
      case LOG -> 1 / a;
      case LOG10 -> 1 / (a * LOG_OF_TEN);
      case SIN -> StrictMath.cos(a);
      case COS -> -StrictMath.sin(a);
      case TAN -> 1 + v * v;
      case ASIN -> 1 / Math.sqrt(1 - a * a);
      case ACOS -> -1 / Math.sqrt(1 - a * a);
      case ATAN -> 1 / (1 + a * a);
      case SINH -> StrictMath.cosh(a);
      case COSH -> StrictMath.sinh(a);
      case TANH -> 1 - v * v;
      case ASINH -> 1 / StrictMath.hypot(1, a);
      case ACOSH -> 1 / Math.sqrt(a * a - 1);
      case ATANH -> 1 / (1 - a * a);
      default -> throw new IllegalStateException(this + " does not take one operand");
    };
  }

  private double curvature(double a, double v, double slope) {
    return switch (this) {
      case SQRT -> -slope / (2 * a);
      case EXP, SINH, COSH -> v;
      case LOG, LOG10 -> -slope / a;
      case SIN, COS -> -v;
      case TAN -> 2 * v * slope;
      case ASIN, ACOS -> a * slope * slope * slope;
      case ATAN -> -2 * a * slope * slope;
      case TANH -> -2 * v * slope;
      case ASINH, ACOSH -> -a * slope * slope * slope;
      case ATANH -> 2 * a * slope * slope;
      default -> 0;
    };
  }

  private static double power(double base, double exponent) {
    return exponent == 2 ? base * base : exponent == 1 ? base : StrictMath.pow(base, exponent);
  }
}
