package dev.trinity.service.manifest;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * For one batch, the blocks whose pending edits take entries from each bucket. Without it, every
 * delete would look through all edits that wait to be folded. Immutable.
 */
final class BucketIndex {
  static final BucketIndex EMPTY = new BucketIndex(new long[0], new long[0]);

  /** An edit copies only the recent pairs, until there are more than this. */
  private static final int MAX_RECENT = 2048;

  /** Both rise, and hold pairs: a bucket in the high half of a number, and a block in the low. */
  private final long[] older;

  private final long[] recent;

  private BucketIndex(long[] older, long[] recent) {
    this.older = older;
    this.recent = recent;
  }

  /** Returns this index with more edits. */
  BucketIndex plus(List<Edit> edits) {
    int count = 0;
    for (Edit edit : edits) {
      count += edit.buckets().length;
    }
    long[] added = new long[count];
    for (Edit edit : edits) {
      for (int bucket : edit.buckets()) {
        added[--count] = pair(bucket, edit.block());
      }
    }
    Arrays.sort(added);
    long[] pairs = merged(recent, added);
    return pairs.length <= MAX_RECENT
        ? new BucketIndex(older, pairs)
        : new BucketIndex(merged(older, pairs), new long[0]);
  }

  /** Returns the blocks with an edit that takes entries from any of some buckets. */
  BitSet blocksTouching(int[] buckets) {
    BitSet blocks = new BitSet();
    for (int bucket : buckets) {
      addBlocks(older, bucket, blocks);
      addBlocks(recent, bucket, blocks);
    }
    return blocks;
  }

  private static void addBlocks(long[] pairs, int bucket, BitSet blocks) {
    // No pair is just below a bucket's first, so this finds where that would be.
    int first = -1 - Arrays.binarySearch(pairs, pair(bucket, 0) - 1);
    for (int i = first; i < pairs.length && pairs[i] >>> Integer.SIZE == bucket; i++) {
      blocks.set((int) pairs[i]);
    }
  }

  private static long pair(int bucket, int block) {
    return (long) bucket << Integer.SIZE | block;
  }

  /** Merges by copying stretches of the first array, which is nearly always much the longer. */
  private static long[] merged(long[] many, long[] few) {
    long[] all = new long[many.length + few.length];
    int from = 0;
    for (int i = 0; i < few.length; i++) {
      int found = Arrays.binarySearch(many, from, many.length, few[i]);
      int to = found < 0 ? -1 - found : found;
      System.arraycopy(many, from, all, from + i, to - from);
      all[to + i] = few[i];
      from = to;
    }
    System.arraycopy(many, from, all, from + few.length, many.length - from);
    return all;
  }
}
