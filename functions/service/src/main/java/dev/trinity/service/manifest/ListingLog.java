package dev.trinity.service.manifest;

import dev.trinity.wire.ByteReader;
import dev.trinity.wire.ByteWriter;
import dev.trinity.wire.CommitRequest;
import dev.trinity.wire.CounterSet;
import dev.trinity.wire.EditRecord;
import dev.trinity.wire.Limits;
import dev.trinity.wire.Message;
import dev.trinity.wire.NewBatch;
import dev.trinity.wire.Nonce;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * When each live format 2 batch was added, and each of its edits, as sequences of heads. Unlike
 * {@link PendingEdits}, it keeps an edit for as long as its batch lives, since the signed listing
 * covers it. Immutable.
 */
public final class ListingLog implements Message {
  /** The log of a database with no format 2 batch. */
  public static final ListingLog EMPTY = new ListingLog(new long[0], new long[0], new TreeMap<>());

  /** In the order in which the batches were added. */
  private final long[] counters;

  private final long[] addedAt;

  /** The newest edit of each batch that has one. */
  private final NavigableMap<Long, Dated> edits;

  /** An edit, which leads to those before it, so that a commit copies none of them. */
  private static final class Dated implements Message {
    final long sequence;
    final EditRecord edit;
    final @Nullable Dated earlier;
    final int count;

    Dated(long sequence, EditRecord edit, @Nullable Dated earlier) {
      this.sequence = sequence;
      this.edit = edit;
      this.earlier = earlier;
      this.count = earlier == null ? 1 : earlier.count + 1;
    }

    @Override
    public void write(ByteWriter out) {
      out.number(sequence);
      edit.write(out);
    }
  }

  private ListingLog(long[] counters, long[] addedAt, NavigableMap<Long, Dated> edits) {
    this.counters = counters;
    this.addedAt = addedAt;
    this.edits = edits;
  }

  /** Reads what a checkpoint holds. */
  public static ListingLog read(ByteReader in) {
    NavigableMap<Long, Dated> edits = new TreeMap<>();
    List<long[]> rows =
        in.list(
            Limits.LIVE_BATCHES,
            "the number of batches",
            each -> {
              long[] row = {CounterSet.readCounter(each), each.number()};
              Dated newest = null;
              for (int left = each.number(0, Limits.EDITS_PER_BATCH, "the number of edits");
                  left > 0;
                  left--) {
                newest = new Dated(each.number(), EditRecord.read(each), newest);
              }
              if (newest != null) {
                edits.put(row[0], newest);
              }
              return row;
            });
    return new ListingLog(
        rows.stream().mapToLong(row -> row[0]).toArray(),
        rows.stream().mapToLong(row -> row[1]).toArray(),
        edits);
  }

  @Override
  public void write(ByteWriter out) {
    out.number(counters.length);
    for (int i = 0; i < counters.length; i++) {
      out.number(counters[i]);
      out.number(addedAt[i]);
      out.list(datedAfter(counters[i], -1));
    }
  }

  /** Returns the live batches that were added after a sequence. */
  public CounterSet addedAfter(long sequence) {
    int first = counters.length;
    while (first > 0 && addedAt[first - 1] > sequence) {
      first--;
    }
    return CounterSet.of(Arrays.copyOfRange(counters, first, counters.length));
  }

  /** Returns the batches that have edits, least first. */
  public Set<Long> edited() {
    return edits.keySet();
  }

  /** Returns how many edits a batch has. */
  public int editCount(long counter) {
    Dated newest = edits.get(counter);
    return newest == null ? 0 : newest.count;
  }

  /** Returns a batch's edits after a sequence, oldest first. */
  public List<EditRecord> editsAfter(long counter, long sequence) {
    return datedAfter(counter, sequence).stream().map(dated -> dated.edit).toList();
  }

  /** Returns this log after a commit. */
  public ListingLog apply(CommitRequest commit, CommitRequest.Signed signed) {
    long sequence = signed.head().body().sequence();
    long[] nextCounters = new long[counters.length + commit.batches().size()];
    long[] nextAddedAt = new long[nextCounters.length];
    int count = 0;
    for (int i = 0; i < counters.length; i++) {
      if (!commit.retire().contains(counters[i])) {
        nextCounters[count] = counters[i];
        nextAddedAt[count++] = addedAt[i];
      }
    }
    for (NewBatch batch : commit.batches()) {
      nextCounters[count] = batch.head().counter();
      nextAddedAt[count++] = sequence;
    }
    NavigableMap<Long, Dated> nextEdits =
        commit.removes() ? editsAfterCommit(commit, signed.intent().editId(), sequence) : edits;
    return new ListingLog(
        Arrays.copyOf(nextCounters, count), Arrays.copyOf(nextAddedAt, count), nextEdits);
  }

  private Deque<Dated> datedAfter(long counter, long sequence) {
    Deque<Dated> oldestFirst = new ArrayDeque<>();
    for (Dated dated = edits.get(counter);
        dated != null && dated.sequence > sequence;
        dated = dated.earlier) {
      oldestFirst.addFirst(dated);
    }
    return oldestFirst;
  }

  private NavigableMap<Long, Dated> editsAfterCommit(
      CommitRequest commit, Nonce editId, long sequence) {
    NavigableMap<Long, Dated> next = new TreeMap<>(edits);
    commit
        .editRecords(editId)
        .forEach(
            (counter, edit) -> next.put(counter, new Dated(sequence, edit, edits.get(counter))));
    next.keySet().removeIf(commit.retire()::contains);
    return next;
  }
}
