package io.github.bouligand.internal.text;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * A cursor over the lines of a {@link ByteInput}, each split into fields at blanks and tabs. Lines
 * end in LF, CRLF or CR, and the last needs no ending. A line that is not UTF-8 is read as
 * Windows-1252. Moving to a line and parsing its numbers allocate nothing in the common case.
 *
 * <p>A format whose text header is followed by binary data goes on with {@link #readBytes}.
 */
public final class TextInput implements Closeable {
  /** The most bytes that a line may hold. */
  public static final int MAX_LINE_BYTES = 1 << 20;

  private static final int FIRST_BUFFER_BYTES = 1 << 16;
  private static final int MAX_NAME_CHARS = MAX_LINE_BYTES / 16;
  private static final int MAX_QUOTED_CHARS = 60;

  private final Path file;
  private final Refusal refusal;
  private final ByteInput source;

  private byte[] buffer = new byte[FIRST_BUFFER_BYTES];
  private int position;
  private int limit;
  private boolean afterReturn;
  private long lineNumber;
  private long firstLegacyLine;

  // The current line is line[lineStart, lineEnd), and field k is line[edges[2k], edges[2k + 1]).
  private byte[] line = buffer;
  private int lineStart;
  private int lineEnd;
  private int[] edges = new int[16];
  private int fields;

  private TextInput(Path file, Refusal refusal) throws IOException {
    this.file = file;
    this.refusal = refusal;
    source = ByteInput.open(file, refusal);
  }

  public static TextInput open(Path file, Refusal refusal) throws IOException {
    return new TextInput(file, refusal);
  }

  /** Moves to the next line that is not blank; returns false at the end of the file. */
  public boolean nextFilledLine() throws IOException {
    while (nextLine()) {
      if (fields > 0) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next line; returns false at the end of the file. */
  public boolean nextLine() throws IOException {
    skipLineFeed();
    fields = 0;
    if (position == limit && !fill()) {
      return false;
    }
    lineNumber++;
    boolean isAscii = splitBuffered();
    if (lineEnd == limit) {
      bufferWholeLine();
      isAscii = splitBuffered();
    }
    if (lineEnd - lineStart > MAX_LINE_BYTES) {
      throw error("the line is longer than the limit of " + MAX_LINE_BYTES + " bytes");
    }
    position = Math.min(lineEnd + 1, limit);
    afterReturn = lineEnd < limit && buffer[lineEnd] == '\r';
    if (!isAscii) {
      normalise();
      split();
    }
    return true;
  }

  /** Nearly every line lies in the buffer, and then one pass finds both its fields and its end. */
  private boolean splitBuffered() throws IOException {
    line = buffer;
    lineStart = position;
    lineEnd = limit;
    return split();
  }

  private void bufferWholeLine() throws IOException {
    int length = limit - position;
    while (position + length == limit && length <= MAX_LINE_BYTES && fill()) {
      length = lineLength(length);
    }
  }

  private int lineLength(int known) {
    int at = position + known;
    while (at < limit && buffer[at] != '\n' && buffer[at] != '\r') {
      at++;
    }
    return at - position;
  }

  private void skipLineFeed() throws IOException {
    if (afterReturn && (position < limit || fill()) && buffer[position] == '\n') {
      position++;
    }
    afterReturn = false;
  }

  /** Appends bytes to those not yet consumed; returns false at the end of the file. */
  private boolean fill() throws IOException {
    limit -= position;
    System.arraycopy(buffer, position, buffer, 0, limit);
    position = 0;
    if (limit == buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * limit);
    }
    int count = source.read(buffer, limit, buffer.length - limit);
    limit += Math.max(count, 0);
    return count > 0;
  }

  /**
   * Finds the fields up to the end of the line, which may come early, and returns whether they are
   * ASCII.
   */
  private boolean split() throws IOException {
    byte[] bytes = line;
    int end = lineEnd;
    int bits = 0;
    fields = 0;
    for (int at = lineStart; at < end; at++) {
      int start = at;
      while (at < end && !isBlank(bytes[at])) {
        bits |= bytes[at++];
      }
      if (at > start) {
        addField(start, at);
      }
      if (at < end && (bytes[at] == '\n' || bytes[at] == '\r')) {
        lineEnd = at;
        break;
      }
      if (at < end && bytes[at] == 0) {
        throw error("the line holds a zero byte, so this is not a text file");
      }
    }
    return bits >= 0;
  }

  private static boolean isBlank(byte b) {
    return (b & 0xff) <= ' ';
  }

  private void addField(int from, int to) {
    if (2 * fields == edges.length) {
      edges = Arrays.copyOf(edges, 4 * fields);
    }
    edges[2 * fields] = from;
    edges[2 * fields++ + 1] = to;
  }

  /** Makes the line valid UTF-8, without the invisible characters that editors leave behind. */
  private void normalise() {
    int length = lineEnd - lineStart;
    String text;
    try {
      text =
          StandardCharsets.UTF_8
              .newDecoder()
              .decode(ByteBuffer.wrap(line, lineStart, length))
              .toString();
    } catch (CharacterCodingException e) {
      text = new String(line, lineStart, length, Charset.forName("windows-1252"));
      firstLegacyLine = firstLegacyLine == 0 ? lineNumber : firstLegacyLine;
    }
    line = text.replace('\u00a0', ' ').replace("\ufeff", "").getBytes(StandardCharsets.UTF_8);
    lineStart = 0;
    lineEnd = line.length;
  }

  /**
   * Reads the bytes that follow the current line, whose fields are then gone.
   *
   * @return how many were read, which is less than {@code length} only at the end of the file
   */
  public int readBytes(byte[] target, int offset, int length) throws IOException {
    skipLineFeed();
    fields = 0;
    int done = 0;
    while (done < length && (position < limit || fill())) {
      int count = Math.min(length - done, limit - position);
      System.arraycopy(buffer, position, target, offset + done, count);
      position += count;
      done += count;
    }
    return done;
  }

  public long lineNumber() {
    return lineNumber;
  }

  /** Returns the first line so far that was not UTF-8, or 0 if there is none. */
  public long firstLegacyLine() {
    return firstLegacyLine;
  }

  public int fields() {
    return fields;
  }

  /** Returns whether a line that is not blank starts with a blank. */
  public boolean isIndented() {
    return edges[0] > lineStart;
  }

  /** Returns whether the line has this field and it starts with this ASCII character. */
  public boolean startsWith(int field, char first) {
    return field < fields && line[edges[2 * field]] == first;
  }

  /** Returns whether the line has this field, and it consists of these bytes. */
  public boolean spells(int field, byte[] word) {
    int from = field < fields ? edges[2 * field] : 0;
    if (field >= fields || edges[2 * field + 1] - from != word.length) {
      return false;
    }
    int at = 0;
    while (at < word.length && word[at] == line[from + at]) {
      at++;
    }
    return at == word.length;
  }

  public void dropFrom(int field) {
    lineEnd = edges[2 * field];
    fields = field;
  }

  /** Drops the line's first occurrence of an ASCII character and all that follows it. */
  public void dropComment(char mark) throws IOException {
    for (int at = lineStart; at < lineEnd; at++) {
      if (line[at] == mark) {
        lineEnd = at;
        split();
      }
    }
  }

  /** Splits a field in two before one of its bytes, as between the letter and the number of C12. */
  public void splitField(int field, int offset) {
    int cut = edges[2 * field] + offset;
    if (cut < edges[2 * field + 1]) {
      addField(0, 0);
      System.arraycopy(edges, 2 * field + 1, edges, 2 * field + 3, 2 * (fields - field) - 3);
      edges[2 * field + 1] = cut;
      edges[2 * field + 2] = cut;
    }
  }

  /** Returns the column, counted in characters from 0, at which a field starts. */
  public int startColumn(int field) {
    return column(edges[2 * field]);
  }

  public int endColumn(int field) {
    return column(edges[2 * field + 1]);
  }

  @SuppressWarnings("ReferenceEquality") // only a line that is not ASCII has an array of its own
  private int column(int offset) {
    if (line == buffer) {
      return offset - lineStart;
    }
    int column = 0;
    for (int at = lineStart; at < offset; at++) {
      column += (line[at] & 0xc0) == 0x80 ? 0 : 1;
    }
    return column;
  }

  /** Makes one field of this one, the next, and the blanks between them. */
  public void joinWithNext(int field) {
    fields--;
    System.arraycopy(edges, 2 * field + 3, edges, 2 * field + 1, 2 * (fields - field) - 1);
  }

  /** Returns a field, and refuses a line that is too short to have it. */
  public String text(int field) throws IOException {
    return text(field, field);
  }

  /** Returns the fields from {@code first} to {@code last}, with the blanks between them. */
  public String text(int first, int last) throws IOException {
    require(last);
    int from = edges[2 * first];
    return new String(line, from, edges[2 * last + 1] - from, StandardCharsets.UTF_8);
  }

  /** Returns whether the line has this field and it is a number. */
  public boolean isNumber(int field) {
    return field < fields && !Double.isNaN(parse(field));
  }

  /** Returns a field as a number that may be infinite, and refuses anything else. */
  public double number(int field) throws IOException {
    require(field);
    double value = parse(field);
    if (Double.isNaN(value)) {
      String text = text(field);
      boolean comma = text.indexOf(',') >= 0;
      throw error(
          quote(text)
              + " is not a number"
              + (comma ? "; write a decimal point, and no commas or thousands separators" : ""));
    }
    return value;
  }

  /** Returns a field as a finite number, and refuses anything else. */
  public double finiteNumber(int field) throws IOException {
    double value = number(field);
    if (Double.isInfinite(value)) {
      throw error(quote(text(field)) + " is infinite, but a finite number is needed here");
    }
    return value;
  }

  /** Returns a field as an {@code int}, and refuses anything else. */
  public int integer(int field) throws IOException {
    double value = number(field);
    if (value != (int) value) {
      throw error(quote(text(field)) + " is not a whole number of at most 32 bits");
    }
    return (int) value;
  }

  private double parse(int field) {
    return Decimals.parse(line, edges[2 * field], edges[2 * field + 1]);
  }

  private void require(int field) throws IOException {
    if (field >= fields) {
      throw error("the line ends early: it has " + fields + " of " + (field + 1) + " fields");
    }
  }

  public IOException error(String reason) {
    return errorAt(lineNumber, reason);
  }

  /** Returns the exception that refuses another line, or with 0 the whole file. */
  public IOException errorAt(long number, String reason) {
    return refusal.at(file, number, reason);
  }

  /** Returns whether a name, written between other fields, is read back as it was. */
  public static boolean preserves(String name) {
    return !name.isEmpty()
        && name.length() <= MAX_NAME_CHARS
        && !name.startsWith(" ")
        && !name.endsWith(" ")
        && name.codePoints().allMatch(TextInput::isPreserved);
  }

  private static boolean isPreserved(int c) {
    return c >= ' ' && c != 0xa0 && c != 0xfeff && Character.getType(c) != Character.SURROGATE;
  }

  /** Returns text from a file as it should stand in a message: in quotes, and not too long. */
  public static String quote(String text) {
    boolean cut = text.length() > MAX_QUOTED_CHARS;
    return "'" + (cut ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text) + "'";
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
