package io.github.bouligand.internal.certify;

/**
 * The layout of a file of proof steps. After the signature, each step is a tag and then the step's
 * fields in order, as {@link java.io.DataOutput} writes them. A vector is its size, the number of
 * its entries, their indices and their values; a size of -1 alone stands for none. The factors of
 * products follow their rows, one each. A list of positions, vectors or sums is its length and its
 * entries. The last tag is {@link #END}.
 */
public final class ProofFormat {
  /** "BOULPRF" and the version, 1, in ASCII. */
  public static final long SIGNATURE = 0x424f554c50524631L;

  public static final int END = 0;
  public static final int SPLIT = 1;
  public static final int EMPTY = 2;
  public static final int BOUND = 3;
  public static final int DIVIDE = 4;
  public static final int LIMIT = 5;
  public static final int CUT = 6;
  public static final int CUTOFF = 7;
  public static final int DEFERRED = 8;
  public static final int RESUMED = 9;
  public static final int ENVELOPE = 10;
  public static final int CONVEXIFY = 11;
  public static final int LIFT = 12;
  public static final int BLOCK = 13;
  public static final int CASES = 14;
  public static final int FIX = 15;
  public static final int GAP = 16;
  public static final int DUALITY = 17;
  public static final int VERTICES = 18;
  public static final int BINARIES = 19;
  public static final int TWINS = 20;
  public static final int TANGENT = 21;
  public static final int ROUNDING = 22;
  public static final int DEFINE = 23;
  public static final int CYCLE = 24;
  public static final int REPLY = 25;
  public static final int REPLY_CUT = 26;

  private ProofFormat() {}
}
