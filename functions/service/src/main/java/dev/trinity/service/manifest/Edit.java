package dev.trinity.service.manifest;

import dev.trinity.error.TrinityException;
import dev.trinity.error.TrinityException.Kind;
import dev.trinity.service.object.ByteSource;
import dev.trinity.service.object.CoalescedRead;
import dev.trinity.service.object.StoredObject;
import dev.trinity.wire.BatchHead;
import dev.trinity.wire.BlockEdit;
import dev.trinity.wire.Bucket;
import dev.trinity.wire.ByteReader;
import dev.trinity.wire.ByteWriter;
import dev.trinity.wire.Entries;
import dev.trinity.wire.Limits;
import dev.trinity.wire.Message;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * A delete's change to one block. It overrides the batch's own copy of the block until a drain has
 * worked it in.
 *
 * @param version the commit that made it
 * @param buckets those that it tags anew, rising; none in format 1
 */
public record Edit(long counter, int block, long version, int[] buckets, Content content) {
  /** Where the sealed block and the removal are. */
  public sealed interface Content {}

  /** In QF.Cache. */
  public record Cached(BlockEdit edit) implements Content {}

  /** In a patch object from {@code offset} on: the sealed block, then the encoded removal. */
  public record Patched(StoredObject patch, int offset, int blockBytes, int removalBytes)
      implements Content {}

  /** The entries that an edit removes, and the new tags of their buckets. */
  public record Removal(Entries entries, List<BlockEdit.NewTag> tags) implements Message {
    @Override
    public void write(ByteWriter out) {
      entries.write(out);
      if (!tags.isEmpty()) {
        out.list(tags);
      }
    }
  }

  static Edit cached(BlockEdit edit, long version) {
    int[] buckets = new int[edit.tags().size()];
    Arrays.setAll(buckets, i -> edit.tags().get(i).bucket());
    return new Edit(edit.counter(), edit.block(), version, buckets, new Cached(edit));
  }

  /** Returns whether this edit takes entries from any of some buckets, which rise. */
  boolean touchesAny(int[] others) {
    for (int bucket : buckets) {
      if (Arrays.binarySearch(others, bucket) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns this edit as it is kept in another place. */
  public Edit movedTo(Content place) {
    return new Edit(counter, block, version, buckets, place);
  }

  /** Returns where the sealed block is, having checked that it fits its batch. */
  public ByteSource.Slice sealedBlock(BatchHead batch) {
    ByteSource.Slice slice;
    if (content instanceof Patched place) {
      slice = ByteSource.Parts.of(place.patch).slice(place.offset, place.blockBytes);
    } else {
      byte[] sealed = ((Cached) content).edit.sealed();
      slice = new ByteSource.Held(sealed).slice(0, sealed.length);
    }
    if (slice.length() != batch.blockBytes() || block >= batch.blockCount()) {
      throw misfit();
    }
    return slice;
  }

  /** Asks for the removal, which can be had once the read has run. */
  public Supplier<Removal> removal(CoalescedRead read) {
    if (!(content instanceof Patched place)) {
      BlockEdit edit = ((Cached) content).edit;
      return () -> new Removal(edit.removed(), edit.tags());
    }
    CoalescedRead.Result bytes =
        read.slice(
            ByteSource.Parts.of(place.patch)
                .slice(place.offset + place.blockBytes, place.removalBytes));
    return () ->
        ByteReader.decode(
            bytes.get(),
            Kind.DAMAGED,
            "Object " + place.patch.name(),
            in ->
                new Removal(
                    Entries.read(in, Limits.ENTRIES),
                    buckets.length == 0 ? List.of() : BlockEdit.NewTag.readAll(in)));
  }

  /**
   * Writes a new tag among a run of tags that starts at some bucket, unless a later edit's is
   * there.
   */
  public static void retag(byte[] tags, int firstBucket, BlockEdit.NewTag tag) {
    long at = (long) (tag.bucket() - firstBucket) * Bucket.TAG_BYTES;
    if (at >= 0
        && at < tags.length
        && Bucket.editOf(tag.tag())
            > Bucket.editOf(Arrays.copyOfRange(tags, (int) at, (int) at + Bucket.TAG_BYTES))) {
      System.arraycopy(tag.tag(), 0, tags, (int) at, Bucket.TAG_BYTES);
    }
  }

  private TrinityException misfit() {
    return Kind.DAMAGED.because(
        "An edit does not fit its block of batch " + counter + ". Restore from a backup.");
  }
}
