package dev.trinity.client.rewrite;

import dev.trinity.client.crypto.Entropy;
import dev.trinity.client.rpc.Connection;
import dev.trinity.client.rpc.Unconfirmed;
import dev.trinity.client.snapshot.View;
import dev.trinity.client.snapshot.Views;
import dev.trinity.client.write.Committer;
import dev.trinity.client.write.Purpose;
import dev.trinity.client.write.Reservations;
import dev.trinity.client.write.Transaction;
import dev.trinity.error.TrinityException;
import dev.trinity.error.TrinityException.Kind;
import dev.trinity.wire.LeaseRequest;
import java.time.InstantSource;
import java.util.OptionalLong;
import java.util.function.Supplier;

/**
 * Repeats a read-then-write that was not committed because what it read had changed. In format 2,
 * one that has lost takes the lease exclusively, so that it cannot lose the same way again.
 */
public record ConflictRetry(
    Connection connection,
    Views views,
    Committer committer,
    Reservations reservations,
    InstantSource clock,
    Supplier<Entropy> entropy) {
  private static final int ATTEMPTS = 20;

  /** One try at the whole operation. */
  @FunctionalInterface
  interface Attempt {
    /**
     * Returns the operation's result, or nothing if its write was not committed.
     *
     * @param contended whether an earlier try has lost
     */
    OptionalLong run(Lease lease, boolean contended);
  }

  /** Returns a lease that has not been asked for yet. */
  Lease newLease() {
    return new Lease(connection, clock, entropy);
  }

  /**
   * Returns the first result of an attempt.
   *
   * @param records the most that it may seal at once
   */
  long win(String what, long records, Attempt attempt) {
    try (Lease lease = newLease()) {
      for (int lost = 0; lost < ATTEMPTS; lost++) {
        if (lost > 1) {
          reservations.dropSpare();
          connection.retries().pause(Math.min(lost - 1, 3));
        }
        boolean contended = lost > 0;
        try {
          OptionalLong result =
              views.followingTheDatabase(
                  () -> {
                    committer.settle();
                    View view = committer.readyToWrite();
                    if (contended) {
                      lease.acquire(
                          view, LeaseRequest.Mode.EXCLUSIVE, Math.min(records, largestWork(view)));
                    }
                    return attempt.run(lease, contended);
                  });
          if (result.isPresent()) {
            return result.getAsLong();
          }
        } catch (TrinityException e) {
          if (e.kind() != Kind.EXPIRED || lost > 1 || Unconfirmed.marks(e)) {
            throw e;
          }
        }
      }
    }
    throw Kind.CONFLICT.because(
        "Other writers kept changing the same batches, so the "
            + what
            + " changed nothing. Try again when they are quieter.");
  }

  /** Commits a write, which ends the lease. */
  static boolean commit(Transaction write, Purpose purpose, Lease lease) {
    boolean committed = write.commit(purpose, lease.holder());
    if (committed) {
      lease.ended();
    }
    return committed;
  }

  /**
   * Commits a delete or an expiry. A purge or an expiry that has found nothing commits all the
   * same: if the server had shown it a stale state, the commit lands on the newest, or leaves a
   * fork.
   */
  static boolean commitRemoval(Transaction write, Lease lease) {
    return commit(
        write, write.dependencies().isEmpty() ? new Purpose.Keep() : new Purpose.Delete(), lease);
  }

  private static long largestWork(View view) {
    return Rewriter.records(view.batches());
  }
}
