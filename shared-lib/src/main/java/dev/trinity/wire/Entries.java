package dev.trinity.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Entries of a filter, in rising unsigned order of fingerprint, which says nothing of their terms.
 *
 * <p>A large batch's filter has several segments. A fingerprint's first 20 bits choose among them,
 * and the segment keeps the bits that follow.
 *
 * @param values each entry's masked message
 */
public record Entries(long[] fingerprints, int[] values) implements Message {
  /** The leading bits of a fingerprint that choose its segment. */
  public static final int SELECTOR_BITS = 20;

  /** The bytes that one entry takes in a message. */
  public static final int BYTES = Long.BYTES + Integer.BYTES;

  /** Reads at most {@code most} entries. */
  public static Entries read(ByteReader in, int most) {
    int count = in.number(0, most, "the number of entries");
    ByteBuffer source = in.take(count * BYTES);
    long[] fingerprints = new long[count];
    int[] values = new int[count];
    source.asLongBuffer().get(fingerprints);
    source.position(count * Long.BYTES).asIntBuffer().get(values);
    for (int i = 1; i < count; i++) {
      in.require(
          Long.compareUnsigned(fingerprints[i - 1], fingerprints[i]) <= 0,
          "entries must be sorted");
    }
    return new Entries(fingerprints, values);
  }

  @Override
  public void write(ByteWriter out) {
    out.number(size());
    ByteBuffer target = out.claim(size() * BYTES);
    target.asLongBuffer().put(fingerprints);
    target.position(size() * Long.BYTES).asIntBuffer().put(values);
  }

  /** Returns which of a large batch's segments holds a fingerprint. */
  public static int segmentOf(long fingerprint, int segments) {
    return (int) (((fingerprint >>> (Long.SIZE - SELECTOR_BITS)) * segments) >>> SELECTOR_BITS);
  }

  /** Returns a fingerprint as its segment knows it. */
  public static long inSegment(long fingerprint) {
    return fingerprint << SELECTOR_BITS;
  }

  /** Returns the number of entries. */
  public int size() {
    return fingerprints.length;
  }

  /** Returns the index of the first entry whose fingerprint is not below the given one. */
  public int firstFrom(long fingerprint) {
    return firstFrom(fingerprints, size(), fingerprint);
  }

  /** Does the same for the first {@code count} of some fingerprints, which rise as unsigned. */
  public static int firstFrom(long[] fingerprints, int count, long fingerprint) {
    int low = 0;
    int high = count;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (Long.compareUnsigned(fingerprints[middle], fingerprint) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns whether every value has at most this many bits. */
  public boolean fit(int valueBits) {
    int all = 0;
    for (int value : values) {
      all |= value;
    }
    return all >>> valueBits == 0;
  }

  /** Returns these entries less one copy of each of some others. */
  public Entries without(Entries removed) {
    BitSet gone = new BitSet();
    for (int i = 0; i < removed.size(); i++) {
      long fingerprint = removed.fingerprints[i];
      for (int at = firstFrom(fingerprint); at < size() && fingerprints[at] == fingerprint; at++) {
        if (values[at] == removed.values[i] && !gone.get(at)) {
          gone.set(at);
          break;
        }
      }
    }
    int[] kept = IntStream.range(0, size()).filter(at -> !gone.get(at)).toArray();
    return new Entries(
        Arrays.stream(kept).mapToLong(at -> fingerprints[at]).toArray(),
        Arrays.stream(kept).map(at -> values[at]).toArray());
  }
}
