package dev.trinity.client.write;

import dev.trinity.client.crypto.Entropy;
import dev.trinity.client.crypto.Keyring;
import dev.trinity.client.rpc.Connection;
import dev.trinity.client.rpc.CostMeter;
import dev.trinity.client.snapshot.View;
import dev.trinity.client.snapshot.Views;
import dev.trinity.error.TrinityException;
import dev.trinity.error.TrinityException.Kind;
import dev.trinity.wire.CounterSet;
import dev.trinity.wire.Format;
import java.time.InstantSource;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/**
 * Starts transactions and commits them, one at a time, so that a client's threads do not race each
 * other. It also makes the commits that change no batch. Thread-safe.
 */
public final class Committer {
  private static final int ATTEMPTS = 8;

  private final Connection connection;
  private final Views views;
  private final Reservations reservations;
  private final InstantSource clock;
  private final Supplier<Entropy> entropy;
  private final ReentrantLock committing = new ReentrantLock(true);

  /**
   * The greatest sequence at which a head of this client may yet be applied, and that head's id.
   */
  private long undecidedSequence;

  private long undecidedId;
  private volatile boolean viewIsStale;

  /** Makes a committer that draws new entropy for each write. */
  public Committer(
      Connection connection,
      Views views,
      Reservations reservations,
      InstantSource clock,
      Supplier<Entropy> entropy) {
    this.connection = connection;
    this.views = views;
    this.reservations = reservations;
    this.clock = clock;
    this.entropy = entropy;
  }

  /**
   * Starts a write in the format and under the key of a view, from {@link #readyToWrite} or later.
   */
  public Transaction begin(View view, LongConsumer progress) {
    return new Transaction(connection, this, reservations, view.epoch(), entropy, progress);
  }

  /**
   * Returns a view in which new batches may be sealed. First it signs the listing of a database
   * whose upgrade has just begun, and switches to the newest key that this client has.
   */
  public View readyToWrite() {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      View view = views.current();
      Keyring newest = views.roots().newest();
      if (view.format() == Format.TWO && view.head() == null && view.liveSet() != null) {
        commitEmpty(view, new Purpose.Keep());
      } else if (view.epoch().keys().hasSameRoot(newest)) {
        return view;
      } else if (view.format() == Format.TWO) {
        commitEmpty(view, new Purpose.SwitchKey(newest));
      } else if (views.refresh(new CostMeter()).format() == Format.ONE) {
        throw Kind.UNSUPPORTED.because(
            "The database is in format 1, whose key cannot be changed in place. Run `trinity upgrade` with the old key alone first.");
      }
    }
    throw Kind.CONFLICT.because(
        "Other clients kept changing the database's key or format. Try again.");
  }

  /**
   * Makes every failed write of this client final, so that none can land after a later one. A late
   * add could otherwise bring back a record that was deleted in between.
   */
  public void settle() {
    views.followingTheDatabase(
        () -> {
          reservations.settle(views.current().epoch().caller());
          return fenceUndecided();
        });
  }

  /**
   * Takes the state that the server shows as the true one, and makes it safe to write to.
   *
   * @param check throws if that is not the state to take
   */
  public void markRestored(Consumer<View> check) {
    View view = views.adopt(check);
    reservations.skip(view.epoch().caller());
    for (int attempt = 0;
        view.format() == Format.TWO && !commitEmpty(view, new Purpose.NewGeneration());
        attempt++) {
      if (attempt == ATTEMPTS) {
        throw Kind.CONFLICT.because(
            "Other clients kept changing the database. Stop them, and try again.");
      }
      view = views.refresh(new CostMeter());
    }
  }

  /** Returns, and forgets, whether a commit has left the current view behind. */
  public boolean takeViewIsStale() {
    boolean stale = viewIsStale;
    viewIsStale = false;
    return stale;
  }

  PendingCommit prepare(Proposal proposal) {
    return proposal.epoch().format() == Format.ONE
        ? new Format1Commit(connection, views, proposal, () -> viewIsStale = true)
        : signed(proposal);
  }

  /** Runs or resumes a commit. */
  boolean run(PendingCommit commit, long id) {
    if (!(commit instanceof SignedCommit signed)) {
      return commit.run();
    }
    committing.lock();
    try {
      return signed.run();
    } finally {
      if (signed.undecidedSequence() > undecidedSequence) {
        undecidedSequence = signed.undecidedSequence();
        undecidedId = id;
      }
      committing.unlock();
    }
  }

  private boolean fenceUndecided() {
    committing.lock();
    try {
      while (undecidedSequence > views.current().sequence()) {
        View view = views.current();
        signed(Proposal.empty(view.epoch(), undecidedId, new Purpose.Keep())).asFence().run();
        // One fence is enough. Only a restore can leave the chain further back than that, and then
        // the undecided head follows a commit that the chain no longer has.
        undecidedSequence = Math.min(undecidedSequence, view.sequence() + 1);
      }
      undecidedSequence = 0;
      return true;
    } finally {
      committing.unlock();
    }
  }

  private boolean commitEmpty(View view, Purpose purpose) {
    try {
      long id = reservations.takeFresh(view.epoch().caller());
      boolean committed = false;
      try {
        committed = run(signed(Proposal.empty(view.epoch(), id, purpose)), id);
        return committed;
      } finally {
        if (!committed) {
          reservations.giveUp(CounterSet.of(id));
        }
      }
    } catch (TrinityException e) {
      if (e.kind() != Kind.WRONG_KEY
          || views.refresh(new CostMeter()).epoch().caller().isSameAs(view.epoch().caller())) {
        throw e;
      }
      return false;
    }
  }

  private SignedCommit signed(Proposal proposal) {
    return new SignedCommit(connection, views, clock, entropy, proposal);
  }
}
