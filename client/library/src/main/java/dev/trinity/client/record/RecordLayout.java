package dev.trinity.client.record;

import dev.trinity.client.Fix;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;

/**
 * Where a record's fields lie, in a block and on the way to one. Place and time stand at fixed
 * offsets, so a search rejects a record without decoding it, and take the same room wherever and
 * whenever the record is.
 *
 * <pre>
 * | size 2 | lat 8 | lon 8 | second 5 | nano 4 | exclusive depths 4 | id | name index, value | ... |
 * </pre>
 *
 * <p>The second counts from the year 1. The exclusive depth of a part is the depth from which no
 * other block has the record's terms. The id and the values are a length and UTF-8; lengths and
 * name indexes are LEB128.
 */
public final class RecordLayout {
  /** Where the four exclusive depths are, by part code. */
  public static final int EXCLUSIVE_DEPTH = 27;

  /** Where the id's length is. */
  public static final int ID = 31;

  private static final int LAT = 2;
  private static final int LON = 10;
  private static final int SECOND = 18;
  private static final int NANO = 23;
  private static final int SECOND_SHIFT = 24;
  private static final long FIRST_SECOND = Fix.MIN_TIME.getEpochSecond();

  private static final VarHandle CHAR = view(char[].class);
  private static final VarHandle INT = view(int[].class);
  private static final VarHandle LONG = view(long[].class);

  private RecordLayout() {}

  /** Writes everything before the id. */
  static void putHead(byte[] bytes, int at, int size, Fix fix) {
    Instant time = fix.time();
    CHAR.set(bytes, at, (char) size);
    LONG.set(bytes, at + LAT, Double.doubleToRawLongBits(fix.lat()));
    LONG.set(bytes, at + LON, Double.doubleToRawLongBits(fix.lon()));
    LONG.set(bytes, at + SECOND, (time.getEpochSecond() - FIRST_SECOND) << SECOND_SHIFT);
    INT.set(bytes, at + NANO, time.getNano());
    INT.set(bytes, at + EXCLUSIVE_DEPTH, 0);
  }

  /** Returns the size of the record at an offset. */
  public static int size(byte[] bytes, int at) {
    return (char) CHAR.get(bytes, at);
  }

  /** Returns its latitude. */
  public static double lat(byte[] bytes, int at) {
    return Double.longBitsToDouble((long) LONG.get(bytes, at + LAT));
  }

  /** Returns its longitude. */
  public static double lon(byte[] bytes, int at) {
    return Double.longBitsToDouble((long) LONG.get(bytes, at + LON));
  }

  /** Returns its epoch second. */
  public static long epochSecond(byte[] bytes, int at) {
    return ((long) LONG.get(bytes, at + SECOND) >>> SECOND_SHIFT) + FIRST_SECOND;
  }

  /** Returns its nanosecond within that second. */
  public static int nano(byte[] bytes, int at) {
    return (int) INT.get(bytes, at + NANO);
  }

  /** Returns its id in UTF-8, with no copy. */
  public static ByteBuffer id(byte[] bytes, int at) {
    int length = number(bytes, at + ID);
    return ByteBuffer.wrap(bytes, at + ID + numberBytes(length), length);
  }

  /** Writes a number below 2^21 and returns the offset after it. */
  static int putNumber(byte[] bytes, int at, int value) {
    int next = at;
    int rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      bytes[next++] = (byte) (rest | 0x80);
    }
    bytes[next] = (byte) rest;
    return next + 1;
  }

  /** Returns the LEB128 number at an offset. */
  public static int number(byte[] bytes, int at) {
    int first = bytes[at];
    if (first >= 0) {
      return first;
    }
    int second = bytes[at + 1];
    return (first & 0x7f) | (second & 0x7f) << 7 | (second < 0 ? (bytes[at + 2] & 0x7f) << 14 : 0);
  }

  /** Returns how many bytes a number takes. */
  public static int numberBytes(int value) {
    return value < 1 << 7 ? 1 : value < 1 << 14 ? 2 : 3;
  }

  private static VarHandle view(Class<?> array) {
    return MethodHandles.byteArrayViewVarHandle(array, ByteOrder.BIG_ENDIAN);
  }
}
