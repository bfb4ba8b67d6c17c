package dev.trinity.service;

import dev.trinity.wire.BucketLayout;
import dev.trinity.wire.Limits;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.InstantSource;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/**
 * How a service runs. No setting changes an answer.
 *
 * @param cacheBytes the bound on cached pages and packs; 0 for no cache
 * @param grace how long a superseded state stays readable
 * @param remainderBits the fewest bits of remainder in a new filter; tests shrink it to force
 *     collisions
 * @param random the source of commit nonces and object names, asked anew for each use
 */
public record Settings(
    long cacheBytes,
    Duration grace,
    int remainderBits,
    InstantSource clock,
    Supplier<RandomGenerator> random) {
  private static final int MAX_REMAINDER_BITS = BucketLayout.MAX_REMAINDER_BITS;

  /** Checks the settings. */
  public Settings {
    if (cacheBytes < 0
        || grace.isNegative()
        || remainderBits < 0
        || remainderBits > MAX_REMAINDER_BITS) {
      throw new IllegalArgumentException(
          "The cache size and grace period cannot be negative; remainders have 0 to "
              + MAX_REMAINDER_BITS
              + " bits.");
    }
  }

  /** Returns an eighth of the heap as cache, up to 256 MB, and the usual grace period. */
  public static Settings defaults() {
    return new Settings(
        Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 8),
        Duration.ofMinutes(Limits.GRACE_MINUTES),
        MAX_REMAINDER_BITS,
        InstantSource.system(),
        SecureRandom::new);
  }

  /** Returns these settings with another cache size. */
  public Settings withCacheBytes(long bytes) {
    return new Settings(bytes, grace, remainderBits, clock, random);
  }

  /** Returns these settings with another grace period. */
  public Settings withGrace(Duration period) {
    return new Settings(cacheBytes, period, remainderBits, clock, random);
  }

  /** Returns these settings with another remainder width. */
  public Settings withRemainderBits(int bits) {
    return new Settings(cacheBytes, grace, bits, clock, random);
  }

  /** Returns these settings with another clock. */
  public Settings withClock(InstantSource source) {
    return new Settings(cacheBytes, grace, remainderBits, source, random);
  }

  /** Returns these settings with another source of randomness. */
  public Settings withRandom(Supplier<RandomGenerator> source) {
    return new Settings(cacheBytes, grace, remainderBits, clock, source);
  }
}
