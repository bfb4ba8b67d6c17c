package dev.trinity.client.index;

import dev.trinity.client.crypto.EntryEncryptor;
import dev.trinity.wire.BlockSets;
import dev.trinity.wire.Limits;
import java.util.Arrays;
import java.util.BitSet;

/** The entries and verify tokens of all terms of one part and one depth. */
final class Level {
  /** So many terms go to AES at a call, which is what makes it fast. */
  private static final int CHUNK = 256;

  final long[] fingerprints;

  /**
   * Masked block numbers at full width. An entry that will point into the heap has only its pad.
   */
  final int[] values;

  final HeapRecords tokens = new HeapRecords();

  /** Used again for each term that lies in one block, as nearly all do. */
  private final int[] oneBlock = new int[1];

  Level(SortedPart sorted, int depth, EntryEncryptor encryptor) {
    int[] starts = termStarts(sorted, depth);
    fingerprints = new long[starts.length - 1];
    values = new int[fingerprints.length];
    for (int first = 0; first < values.length; first += CHUNK) {
      int base = first;
      int[] indexes = Arrays.copyOfRange(starts, first, Math.min(first + CHUNK, values.length));
      encryptor.encrypt(
          encryptor.keys().shve().sums(sorted.part, depth, sorted.high, sorted.low, indexes),
          term -> blocks(sorted.blocks, starts[base + term], starts[base + term + 1]),
          collectFrom(base));
    }
  }

  private EntryEncryptor.Sink collectFrom(int base) {
    return new EntryEncryptor.Sink() {
      @Override
      public void direct(int term, long fingerprint, int value) {
        fingerprints[base + term] = fingerprint;
        values[base + term] = value;
      }

      @Override
      public void indirect(int term, long fingerprint, int pad, byte[] heapRecord) {
        direct(term, fingerprint, pad);
        tokens.add(base + term, heapRecord);
      }
    };
  }

  /** Returns where each term's records start, and then where the last one's end. */
  private static int[] termStarts(SortedPart sorted, int depth) {
    byte[] common = sorted.common;
    int[] starts = new int[common.length + 1];
    int terms = 1;
    for (int i = 1; i < common.length; i++) {
      starts[terms] = i;
      terms += common[i] < depth ? 1 : 0;
    }
    starts[terms] = common.length;
    return Arrays.copyOf(starts, terms + 1);
  }

  /** Returns the distinct block numbers in a stretch of an array, rising. */
  private int[] blocks(char[] blocks, int from, int to) {
    int same = from + 1;
    while (same < to && blocks[same] == blocks[from]) {
      same++;
    }
    if (same == to) {
      oneBlock[0] = blocks[from];
      return oneBlock;
    }
    if (to - from > 256) {
      BitSet set = new BitSet(Limits.BLOCKS);
      for (int i = from; i < to; i++) {
        set.set(blocks[i]);
      }
      return BlockSets.first(set, Limits.BLOCKS);
    }
    int[] numbers = new int[to - from];
    int count = 0;
    for (int i = from; i < to; i++) {
      if (i == from || blocks[i] != blocks[i - 1]) {
        numbers[count++] = blocks[i];
      }
    }
    Arrays.sort(numbers, 0, count);
    return Arrays.copyOf(numbers, count);
  }
}
