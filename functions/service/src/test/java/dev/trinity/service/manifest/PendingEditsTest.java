package dev.trinity.service.manifest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trinity.wire.BlockEdit;
import dev.trinity.wire.Bucket;
import dev.trinity.wire.CounterSet;
import dev.trinity.wire.Entries;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PendingEditsTest {
  private final Random random = new Random(1);

  @Test
  void theEditsThatTouchSomeBucketsAreThoseThatAScanFinds() {
    PendingEdits pending = PendingEdits.NONE;
    int found = 0;
    for (int version = 1; version <= 900; version++) {
      pending = pending.plus(List.of(edit(1 + random.nextInt(2)), edit(3)), version);
      if (version % 400 == 0) {
        pending = pending.without(CounterSet.of(1, 3), version - 50);
      }
      long counter = 1L + random.nextInt(4);
      int[] buckets = someBuckets();
      List<Edit> expected =
          pending
              .all()
              .filter(edit -> edit.counter() == counter)
              .filter(
                  edit ->
                      Arrays.stream(edit.buckets())
                          .anyMatch(own -> Arrays.stream(buckets).anyMatch(asked -> asked == own)))
              .toList();
      assertThat(pending.touching(counter, buckets)).isEqualTo(expected);
      found += expected.size();
    }
    assertThat(found).isGreaterThan(1000);
  }

  private BlockEdit edit(long counter) {
    return new BlockEdit(
        counter,
        random.nextInt(300),
        new byte[4],
        new Entries(new long[0], new int[0]),
        Arrays.stream(someBuckets())
            .mapToObj(bucket -> new BlockEdit.NewTag(bucket, new byte[Bucket.TAG_BYTES]))
            .toList());
  }

  private int[] someBuckets() {
    return random.ints(random.nextInt(30), 0, 3000).distinct().sorted().toArray();
  }
}
