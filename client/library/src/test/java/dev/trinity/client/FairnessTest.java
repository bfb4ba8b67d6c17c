package dev.trinity.client;

import static dev.trinity.client.FleetStream.assertExact;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trinity.wire.Route;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/**
 * A slow client gets through beside a quick one that does something before each of its requests.
 */
class FairnessTest {
  private static final ClientOptions MERGING = MemoryDatabase.MANUAL.withAutoCompaction(true);

  private final MemoryDatabase server = new MemoryDatabase();
  private final Tap far = new Tap(server);
  private final Tap near = new Tap(server);
  private final FleetStream fleet = new FleetStream(8, 3, Duration.ofMinutes(1));
  private final List<Fix> stored = fleet.next(200);

  /**
   * Ends a near client's operation that has been told to wait, which would block the test's one
   * thread.
   */
  private static final class MustWait extends Error {
    private static final long serialVersionUID = 1L;
  }

  @Test
  void aFarWriterThatKeepsLosingIsGivenItsTurn() {
    server.setup(Scheme.TRINITY_II, stored).close();
    Trinity quick = near.open(server.key, MemoryDatabase.MANUAL);
    Trinity slow = far.open(server.key, MemoryDatabase.MANUAL);
    AtomicInteger heldBack = new AtomicInteger();
    far.before =
        route -> {
          if (route == Route.ADD && !tryWithin(2, Route.ADD, () -> add(quick))) {
            heldBack.incrementAndGet();
          }
        };
    add(slow);

    assertThat(far.take(Route.ADD)).isEqualTo(3);
    assertThat(far.take(Route.UPLOAD) + far.take(Route.RESERVE)).isOne();
    assertThat(heldBack).hasValue(1);
    assertExact(server.open(), Query.all(), stored);
  }

  @Test
  void aTurnThatIsNotTakenPassesOn() {
    server.setup(Scheme.TRINITY_II, stored).close();
    Trinity quick = near.open(server.key, MemoryDatabase.MANUAL);
    Trinity dying = far.open(server.key, MemoryDatabase.MANUAL);
    AtomicInteger tries = new AtomicInteger();
    far.before =
        route -> {
          if (route == Route.ADD && tries.incrementAndGet() == 3) {
            throw new MustWait();
          }
          if (route == Route.ADD) {
            add(quick);
          }
        };
    assertThatThrownBy(() -> dying.add(fleet.next())).isInstanceOf(MustWait.class);

    near.take(Route.ADD);
    near.after = route -> server.pass(Duration.ofSeconds(1));
    add(quick);
    assertThat(near.take(Route.ADD)).isBetween(2, 5);
    assertExact(server.open(), Query.all(), stored);
  }

  @Test
  void aDeleteThatLosesToACompactionTakesTheLeaseNext() {
    server.setup(Scheme.TRINITY_II, stored).close();
    Trinity quick = near.open(server.key, MemoryDatabase.MANUAL);
    Trinity slow = far.open(server.key, MemoryDatabase.MANUAL);
    List<Boolean> compacted = new ArrayList<>();
    far.after =
        route -> {
          if (route == Route.BLOCKS) {
            add(quick);
            compacted.add(tryWithin(5, Route.RESERVE, quick::compact));
          }
        };
    Fix victim = stored.get(0);
    assertThat(slow.delete(victim)).isTrue();

    assertThat(compacted).containsExactly(true, false);

    stored.remove(victim);
    assertExact(server.open(), Query.all(), stored);
  }

  @Test
  void aCompactionThatLosesToADeleteKeepsDeletesOutNextTime() {
    server.setup(Scheme.TRINITY_II, stored).close();
    Trinity quick = near.open(server.key, MemoryDatabase.MANUAL);
    add(quick);
    Trinity slow = far.open(server.key, MemoryDatabase.MANUAL);
    List<Boolean> deleted = new ArrayList<>();
    far.before =
        route -> {
          if (route == Route.BLOCKS) {
            deleted.add(
                tryWithin(
                    5,
                    Route.RESERVE,
                    () -> {
                      quick.delete(stored.get(0));
                      stored.remove(0);
                    }));
          }
        };
    slow.compact();

    assertThat(deleted).containsExactly(true, false);
    assertThat(slow.status().batches()).isOne();
    far.before = route -> {};
    assertExact(slow, Query.all(), stored);
  }

  @Test
  void onlyOneClientMergesAtATime() {
    Trinity first = far.open(setUp(), MERGING);
    Trinity second = near.open(server.key, MERGING);
    far.before =
        route -> {
          if (route == Route.BLOCKS) {
            add(second);
          }
        };
    for (int i = 0; i < 10; i++) {
      add(first);
    }

    assertThat(near.take(Route.BLOCKS)).isZero();
    assertThat(first.status().batches()).isEqualTo(2);
  }

  private RootKey setUp() {
    stored.clear();
    server.setup(Scheme.TRINITY_II, stored).close();
    return server.key;
  }

  private void add(Trinity db) {
    Fix record = fleet.next();
    db.add(record);
    stored.add(record);
  }

  /** Returns whether an operation of the near client ended within so many requests to a route. */
  private boolean tryWithin(int requests, Route counted, Runnable operation) {
    AtomicInteger left = new AtomicInteger(requests);
    near.before =
        route -> {
          if (route == counted && left.getAndDecrement() <= 0) {
            throw new MustWait();
          }
        };
    try {
      operation.run();
      return true;
    } catch (MustWait e) {
      return false;
    } finally {
      near.before = route -> {};
    }
  }
}
