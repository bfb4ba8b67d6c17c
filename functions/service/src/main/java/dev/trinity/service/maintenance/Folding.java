package dev.trinity.service.maintenance;

import dev.trinity.filter.Segment;
import dev.trinity.service.log.State;
import dev.trinity.service.manifest.Edit;
import dev.trinity.service.manifest.LargeBatch;
import dev.trinity.service.object.ByteSource;
import dev.trinity.service.object.CoalescedRead;
import dev.trinity.service.object.ObjectWriter;
import dev.trinity.service.object.Storage;
import dev.trinity.service.object.StoredObject;
import dev.trinity.service.object.StoredSegment;
import dev.trinity.wire.Bucket;
import dev.trinity.wire.Entries;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * One bounded step of working a large batch's edits into its objects: blocks are swapped, entries
 * leave the filter, and their buckets get their new tags. Each edit reaches each object exactly
 * once, since deleting an entry twice could take another that looks the same.
 */
final class Folding {
  private static final int OBJECTS_PER_STEP = 12;

  private final Storage storage;
  private final ObjectWriter writer;
  private final LargeBatch batch;

  /** The version up to which this pass over the objects folds edits in. */
  private final long target;

  /** By block and then by version. */
  private final List<Edit> edits;

  Folding(Storage storage, ObjectWriter writer, State state, LargeBatch batch) {
    this.storage = storage;
    this.writer = writer;
    this.batch = batch;
    List<Edit> all = state.manifest().edits().of(batch.head().counter());
    this.target =
        batch.fold().next() > 0
            ? batch.fold().target()
            : all.stream().mapToLong(Edit::version).max().orElseThrow();
    this.edits = all.stream().filter(edit -> edit.version() <= target).toList();
  }

  /** Returns the batch with the next few objects rewritten. */
  LargeBatch step() {
    List<StoredObject> parts = new ArrayList<>(batch.blocks().parts());
    List<StoredSegment> segments = new ArrayList<>(batch.segments());
    int next = batch.fold().next();
    int budget = OBJECTS_PER_STEP;
    for (; next < parts.size() && budget > 0; next++) {
      budget -= swapBlocks(parts, next) ? 1 : 0;
    }
    int end = parts.size() + segments.size();
    List<Edit.Removal> removals = budget > 0 ? removals() : List.of();
    for (; next < end && budget > 0; next++) {
      budget -= removeEntries(segments, next - parts.size(), removals) ? 1 : 0;
    }
    LargeBatch.Fold fold =
        next == end
            ? new LargeBatch.Fold(target, target, 0)
            : new LargeBatch.Fold(batch.fold().done(), target, next);
    return new LargeBatch(batch.head(), new ByteSource.Parts(parts), batch.heap(), segments, fold);
  }

  private boolean swapBlocks(List<StoredObject> parts, int index) {
    StoredObject part = parts.get(index);
    int first = index * parts.get(0).pageCount();
    Map<Integer, Edit> newest = new HashMap<>();
    for (Edit edit : edits) {
      if (edit.block() >= first && edit.block() < first + part.pageCount()) {
        newest.put(edit.block() - first, edit);
      }
    }
    if (newest.isEmpty()) {
      return false;
    }
    CoalescedRead read = storage.bulkRead();
    CoalescedRead.Result old = read.whole(part);
    Map<Integer, CoalescedRead.Result> swaps = new HashMap<>();
    newest.forEach((block, edit) -> swaps.put(block, read.slice(edit.sealedBlock(batch.head()))));
    read.run();
    ByteBuffer blocks = ByteBuffer.wrap(old.get());
    swaps.forEach((block, swap) -> blocks.put(block * part.pageBytes(), swap.get()));
    parts.set(index, writer.add(part.pageBytes(), blocks.array()));
    return true;
  }

  private List<Edit.Removal> removals() {
    CoalescedRead read = storage.bulkRead();
    List<Supplier<Edit.Removal>> pending = edits.stream().map(edit -> edit.removal(read)).toList();
    read.run();
    return pending.stream().map(Supplier::get).toList();
  }

  private boolean removeEntries(
      List<StoredSegment> segments, int index, List<Edit.Removal> removals) {
    LongPredicate here = fingerprint -> Entries.segmentOf(fingerprint, segments.size()) == index;
    List<Edit.Removal> touching =
        removals.stream()
            .filter(removal -> Arrays.stream(removal.entries().fingerprints()).anyMatch(here))
            .toList();
    if (touching.isEmpty()) {
      return false;
    }
    StoredSegment segment = segments.get(index);
    byte[] whole = storage.read(segment.object());
    LongStream.Builder fingerprints = LongStream.builder();
    IntStream.Builder values = IntStream.builder();
    byte[] tags = segment.tags(whole);
    for (Edit.Removal removal : touching) {
      Entries gone = removal.entries();
      for (int i = 0; i < gone.size(); i++) {
        if (here.test(gone.fingerprints()[i])) {
          fingerprints.add(Entries.inSegment(gone.fingerprints()[i]));
          values.add(gone.values()[i]);
        }
      }
      removal
          .tags()
          .forEach(tag -> Edit.retag(tags, index * (tags.length / Bucket.TAG_BYTES), tag));
    }
    Segment filter =
        segment.filter(whole).without(fingerprints.build().toArray(), values.build().toArray());
    segments.set(index, writer.add(filter, tags));
    return true;
  }
}
