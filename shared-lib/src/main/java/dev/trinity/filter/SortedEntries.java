package dev.trinity.filter;

import dev.trinity.wire.Entries;
import java.util.function.IntPredicate;

/**
 * Entries in ascending order of unsigned fingerprint: the form through which filters are expanded,
 * merged and paged, each in linear time.
 */
final class SortedEntries {
  private final long[] fingerprints;
  private final int[] values;
  private int count;

  SortedEntries(int capacity) {
    this(new long[capacity], new int[capacity], 0);
  }

  SortedEntries(long[] fingerprints, int[] values, int count) {
    this.fingerprints = fingerprints;
    this.values = values;
    this.count = count;
  }

  int count() {
    return count;
  }

  long fingerprint(int index) {
    return fingerprints[index];
  }

  int value(int index) {
    return values[index];
  }

  void add(long fingerprint, int value) {
    fingerprints[count] = fingerprint;
    values[count++] = value;
  }

  boolean isSorted() {
    for (int i = 1; i < count; i++) {
      if (Long.compareUnsigned(fingerprints[i - 1], fingerprints[i]) > 0) {
        return false;
      }
    }
    return true;
  }

  /** Returns the index of the first entry whose fingerprint is not below this one. */
  int firstFrom(long fingerprint) {
    return Entries.firstFrom(fingerprints, count, fingerprint);
  }

  SortedEntries without(IntPredicate value) {
    return withoutIndexes(index -> value.test(values[index]));
  }

  SortedEntries withoutIndexes(IntPredicate index) {
    SortedEntries kept = new SortedEntries(count);
    for (int i = 0; i < count; i++) {
      if (!index.test(i)) {
        kept.add(fingerprints[i], values[i]);
      }
    }
    return kept;
  }

  SortedEntries mergedWith(SortedEntries other) {
    SortedEntries merged = new SortedEntries(count + other.count);
    int mine = 0;
    int theirs = 0;
    while (mine < count || theirs < other.count) {
      if (theirs == other.count
          || (mine < count
              && Long.compareUnsigned(fingerprints[mine], other.fingerprints[theirs]) <= 0)) {
        merged.add(fingerprints[mine], values[mine++]);
      } else {
        merged.add(other.fingerprints[theirs], other.values[theirs++]);
      }
    }
    return merged;
  }
}
