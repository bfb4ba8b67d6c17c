package dev.trinity.benchmark;

import dev.trinity.client.Fix;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * The times at which a steady feed's records fall due.
 *
 * @param start when the first is due, by {@link System#nanoTime}
 * @param rate records a second
 */
record Feed(long start, int rate, Duration length) {
  static final Duration POLL = Duration.ofMillis(10);

  static Feed startingNow(int rate, Duration length) {
    return new Feed(System.nanoTime(), rate, length);
  }

  long records() {
    return rate * length.toSeconds();
  }

  /** Returns the nanoseconds since a record was due, which are negative until then. */
  long sinceDue(long index) {
    return System.nanoTime() - (start + index * 1_000_000_000L / rate);
  }

  void awaitDue(long index) {
    while (sinceDue(index) < 0) {
      Threads.sleep(POLL);
    }
  }

  /** Hands over each of the fleet's records when it is due, or as soon after as it is taken. */
  void deliver(Consumer<Fix> taker) {
    for (long i = 0; i < records(); i++) {
      awaitDue(i);
      taker.accept(Fleet.FULL_SIZE.record(i));
    }
  }
}
