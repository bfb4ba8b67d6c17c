package dev.trinity.client.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trinity.client.ClientOptions;
import dev.trinity.client.Fix;
import dev.trinity.client.Parameters;
import dev.trinity.client.Trinity;
import dev.trinity.client.faults.Records.Question;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Compaction when bytes or attribute names fill a batch before its records do. */
class TiersTest {
  private static final ClientOptions EAGER =
      ClientOptions.defaults().withBatchRecords(8192).withExecutor(Runnable::run);

  private final Records records = new Records(29);
  private final Server server = new Server();

  @Test
  void aBatchFullOfWideRecordsDoesNotHoldUpTheOthers() {
    server.setup(Parameters.defaults(), records.bulky(53)).close();
    try (Trinity db = Server.open(server, EAGER)) {
      for (int i = 0; i < 30; i++) {
        db.add(records.some(70).stream());
      }

      assertThat(db.status().batches()).isLessThan(10);
    }
  }

  @Test
  void batchesFullOfNamesAreLeftAlone() {
    server.setup(Parameters.defaults(), named(56)).close();
    try (Trinity db = Server.open(server, EAGER)) {
      assertThat(db.status().batches()).isEqualTo(8);
      long before = db.status().objectBytes();
      records.some(3).forEach(db::add);

      assertThat(db.status().objectBytes()).isEqualTo(before);
    }
  }

  @Test
  void aSmallBatchFullOfNamesDoesNotHoldUpTheOthers() {
    server.setup(Parameters.defaults(), named(6)).close();
    try (Trinity db = Server.open(server, EAGER)) {
      for (int i = 0; i < 30; i++) {
        db.add(sharing(List.of("z".repeat(6000)), 30).stream());
      }

      assertThat(db.status().batches()).isLessThan(10);
    }
  }

  @Test
  void batchesThatDrawOnMoreNamesThanOneHoldsCanBeCompacted() {
    List<String> pool = IntStream.range(0, 8).mapToObj("%010000d"::formatted).toList();
    List<Fix> all = sharing(pool, 350);
    try (Trinity db = server.setup(Parameters.defaults(), List.of())) {
      for (int from = 0; from < all.size(); from += 7) {
        db.add(all.subList(from, from + 7).stream());
      }
      db.compact();

      Question.ALL.verify(db, all);
    }
  }

  @Test
  void batchesThatShareManyNamesAreMerged() {
    server.setup(Parameters.defaults(), List.of()).close();
    try (Trinity db = Server.open(server, EAGER)) {
      for (int i = 0; i < 10; i++) {
        db.add(named(3).stream());
      }

      assertThat(db.status().batches()).isOne();
    }
  }

  @Test
  void moreNamesThanOneWriteTakesCanBeAddedInPartsAndCompacted() {
    List<Fix> all = named(450);
    try (Trinity db = server.setup(Parameters.defaults(), List.of())) {
      assertThatThrownBy(() -> db.add(all.stream())).hasMessageContaining("attribute names");
      Question.ALL.verify(db, List.of());
      for (int from = 0; from < all.size(); from += 150) {
        db.add(all.subList(from, from + 150).stream());
      }
      db.compact();

      Question.ALL.verify(db, all);
    }
  }

  /** Returns records that each have an attribute name of their own, 10 KB long. */
  private List<Fix> named(int count) {
    return sharing(IntStream.range(0, count).mapToObj("%010000d"::formatted).toList(), count);
  }

  /** Returns records that have one attribute each, and take its name from a pool in turn. */
  private List<Fix> sharing(List<String> pool, int count) {
    List<Fix> named = new ArrayList<>();
    for (Fix fix : records.some(count)) {
      Map<String, String> attributes = Map.of(pool.get(named.size() % pool.size()), "x");
      named.add(new Fix(fix.id(), fix.lat(), fix.lon(), fix.time(), attributes));
    }
    return named;
  }
}
