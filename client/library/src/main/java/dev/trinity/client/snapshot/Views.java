package dev.trinity.client.snapshot;

import static java.util.Objects.requireNonNull;

import dev.trinity.client.batch.OpenBatch;
import dev.trinity.client.rpc.Caller;
import dev.trinity.client.rpc.Connection;
import dev.trinity.client.rpc.CostMeter;
import dev.trinity.client.rpc.Unconfirmed;
import dev.trinity.error.TrinityException;
import dev.trinity.error.TrinityException.Kind;
import dev.trinity.wire.CommitRequest;
import dev.trinity.wire.CounterSet;
import dev.trinity.wire.Format;
import dev.trinity.wire.Header;
import dev.trinity.wire.SignedHead;
import dev.trinity.wire.Snapshot;
import dev.trinity.wire.ViewRequest;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.crypto.SecretKey;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the client's view of the database, and its pin. A stale view costs round trips, never
 * answers. Thread-safe, and no lock is held across a request.
 */
public final class Views {
  /** Above this, following its own format 1 commits would cost a client more than asking again. */
  private static final int MAX_FOLLOWED = 1024;

  /**
   * A write checks a view that is older than this, so that its parent is well within the chain's
   * window.
   */
  private static final long RECENT_MILLIS = 60_000;

  private static final int MAX_OVERTAKEN = 100;

  private final Connection connection;
  private final RootKeys roots;
  private final ViewVerifier verifier;
  private final Trust trust;
  private final InstantSource clock;
  private final Consumer<CounterSet> onLive;
  private View current;
  private PinKeeper pins;
  private long seenAt;

  /**
   * A state that has been verified, and that the pin admits.
   *
   * @param lineage the chain from the head that the request named, or null if that was not proved
   */
  public record Update(View view, @Nullable Lineage lineage) {}

  /**
   * Starts from a database's header, before any of its states has been seen.
   *
   * @param onLive told of live batches before any token can be made for them
   */
  public Views(
      Connection connection,
      RootKeys roots,
      Header header,
      Trust trust,
      InstantSource clock,
      Consumer<CounterSet> onLive) {
    this.connection = connection;
    this.roots = roots;
    this.verifier = new ViewVerifier(connection, roots);
    this.trust = trust;
    this.clock = clock;
    this.onLive = onLive;
    pins = new PinKeeper(trust, null);
    RootKeys.Opened opened = roots.open(header);
    current = View.empty(new Epoch(header, opened.schema(), opened.keys(), Map.of()));
  }

  /** Asks a database of either format for its state, and returns what makes the views of it. */
  public static Views open(
      Connection connection,
      List<SecretKey> keys,
      Trust trust,
      InstantSource clock,
      Consumer<CounterSet> onLive) {
    Pin stored = trust.pinFile() == null ? null : trust.pinFile().read();
    ViewRequest request =
        new ViewRequest(
            null,
            CounterSet.EMPTY,
            new ViewRequest.Since(0, stored == null ? 0 : stored.head().body().sequence() + 1));
    ViewRequest.Reply reply =
        requireSetUp(
            ViewVerifier.askEitherFormat(connection, Format.TWO, request, new CostMeter()));
    Views views =
        new Views(
            connection.established(),
            new RootKeys(reply.header().database(), keys),
            reply.header(),
            trust,
            clock,
            onLive);
    synchronized (views) {
      views.pins = new PinKeeper(trust, stored);
    }
    requireNonNull(views.accept(views.current(), stored, reply, new CostMeter()));
    return views;
  }

  /** Returns the keys that this client has been given. */
  public RootKeys roots() {
    return roots;
  }

  /** Returns the last view, which may be stale. */
  public synchronized View current() {
    return current;
  }

  /** Returns a view that was the newest a short while ago. */
  public View recent() {
    synchronized (this) {
      if (current.liveSet() == null || Math.abs(clock.millis() - seenAt) < RECENT_MILLIS) {
        return current;
      }
    }
    return refresh(new CostMeter());
  }

  /** Returns a view that was the newest at some time during this call. */
  public View refresh(CostMeter meter) {
    View old = current();
    return update(old, ask(old, null, meter), meter);
  }

  /**
   * Returns the view in a reply to a request that knew an older one, or a view that is newer still.
   */
  public View update(View old, ViewRequest.Reply reply, CostMeter meter) {
    Update update = accept(old, Pin.of(old), reply, meter);
    return update != null ? update.view : current();
  }

  /**
   * Returns the newest state, with the chain that leads to it from an older one through the pin.
   *
   * @param reply an answer to a request that knew the older state, or null to ask
   */
  public Update catchUp(View base, ViewRequest.@Nullable Reply reply) {
    CostMeter meter = new CostMeter();
    for (int tries = 0; tries < MAX_OVERTAKEN; tries++) {
      Update update =
          accept(
              base,
              Pin.of(base),
              tries == 0 && reply != null ? reply : ask(base, null, meter),
              meter);
      if (update != null) {
        return update;
      }
    }
    throw Connection.untrue("keeps showing a state that is older than one it has shown");
  }

  /**
   * Returns the view of a state that may be superseded. Its head is genuine, but is not held to the
   * pin.
   */
  public View at(Snapshot snapshot, CostMeter meter) {
    View old = current();
    List<OpenBatch> known =
        old.batches().stream()
            .filter(batch -> !old.edited().contains(batch.counter()) && batch.edits().size() == 0)
            .toList();
    // An unedited batch was unedited in every earlier state, but may not be in a later one.
    ViewRequest request =
        new ViewRequest(snapshot, OpenBatch.counters(known), ViewRequest.Since.NOTHING);
    ViewRequest.Reply reply =
        ViewVerifier.askEitherFormat(connection, old.format(), request, meter);
    View view =
        verifier.complete(
            verifier.epochOf(reply, old), reply, known, ViewRequest.Since.NOTHING, meter);
    if (!view.epoch().caller().isSameAs(old.epoch().caller())) {
      throw Kind.EXPIRED.because(
          "The database has been upgraded, or its key rotated, since that state. Start again.");
    }
    trust.require(view);
    onLive.accept(view.live());
    return view;
  }

  /**
   * Returns the view of a state if it is the pinned one or a descendant, and null if it is older.
   */
  public @Nullable View atOrAfterPin(Snapshot snapshot, long sequence, CostMeter meter) {
    View old = current();
    Update update =
        sequence < old.sequence()
            ? null
            : accept(old, Pin.of(old), ask(old, snapshot, meter), meter);
    return update == null ? null : update.view;
  }

  /**
   * Forgets the pin, and takes the state that the server shows now, as after a restore.
   *
   * @param check throws if that is not the state to take
   */
  public View adopt(Consumer<View> check) {
    CostMeter meter = new CostMeter();
    View blank = View.empty(current().epoch());
    ViewRequest.Reply reply =
        requireSetUp(
            ViewVerifier.askEitherFormat(
                connection,
                Format.TWO,
                new ViewRequest(null, CounterSet.EMPTY, ViewRequest.Since.NOTHING),
                meter));
    View view =
        verifier.complete(
            verifier.epochOf(reply, blank), reply, List.of(), ViewRequest.Since.NOTHING, meter);
    trust.require(view);
    check.accept(view);
    synchronized (this) {
      install(view);
      pins.replaceWith(view);
    }
    return view;
  }

  /**
   * Takes the state that this client's own commit made from a base state. Returns false if another
   * thread has meanwhile pinned some third head, so that the chain must show how the two are
   * related.
   */
  public synchronized boolean follow(View base, View next) {
    if (!pins.isAt(base.head())) {
      return pins.isAt(next.head());
    }
    install(next);
    if (base.liveSet() == null) {
      pins.replaceWith(next);
    } else {
      pins.advanceTo(next);
    }
    return true;
  }

  /** Follows one of this client's own format 1 commits. Returns false if the view is now stale. */
  public synchronized boolean follow(
      CommitRequest.Reply reply, List<OpenBatch> added, CounterSet retired) {
    View old = current;
    if (old.liveSet() == null
        || !old.liveSet().equals(reply.before())
        || old.format() != Format.ONE
        || old.batches().size() > MAX_FOLLOWED) {
      return false;
    }
    List<OpenBatch> batches = new ArrayList<>(old.batches());
    batches.removeIf(batch -> retired.contains(batch.counter()));
    batches.addAll(added);
    install(
        new View(
            old.epoch(),
            new View.Position(reply.snapshot(), reply.after(), null),
            old.edited().minus(retired),
            batches));
    return true;
  }

  /**
   * Does some work, and does it again if it failed because the database was upgraded or its key
   * rotated.
   */
  public <T> T followingTheDatabase(Supplier<T> work) {
    while (true) {
      Caller before = current().epoch().caller();
      try {
        return work.get();
      } catch (TrinityException e) {
        boolean possible = e.kind() == Kind.UNSUPPORTED || e.kind() == Kind.WRONG_KEY;
        if (!possible
            || Unconfirmed.marks(e)
            || refresh(new CostMeter()).epoch().caller().isSameAs(before)) {
          throw e;
        }
      }
    }
  }

  /**
   * Verifies a reply to a request that knew one view and asked for links from one pin.
   *
   * @return null if the pin has moved past the reply since the request was made
   */
  private @Nullable Update accept(
      View old, @Nullable Pin anchor, ViewRequest.Reply reply, CostMeter meter) {
    Epoch epoch = verifier.epochOf(reply, old);
    SignedHead head = reply.evidence().head();
    Pin shown = head == null ? null : new Pin(head, requireNonNull(epoch.header().epoch()).key());
    Lineage lineage =
        Lineage.between(anchor == null ? null : anchor.head(), reply.evidence().links(), head);
    Optional<String> notice =
        anchor == null ? Optional.empty() : anchor.admit(shown, lineage != null, roots);
    if (old.format() == Format.TWO && epoch.format() == Format.ONE) {
      throw Connection.untrue("is in format 1, though the database has been upgraded");
    }
    View view = verifier.complete(epoch, reply, old.batches(), since(old), meter);
    trust.require(view);
    synchronized (this) {
      Pin pin = pins.pin();
      if (pin != null && !pins.isAt(anchor == null ? null : anchor.head())) {
        // Another thread has moved the pin, so the reply must be held to that one as well.
        if (shown == null || pin.isAfter(shown)) {
          return null;
        }
        boolean descends =
            pins.isAt(head)
                || (lineage != null
                    && pin.head().hash().equals(lineage.hashAt(pin.head().body().sequence())));
        if (!descends && lineage == null && anchor == null) {
          return null;
        }
        notice = pin.admit(shown, descends, roots);
      } else if (current.format() == Format.TWO && view.format() == Format.ONE) {
        return null;
      }
      install(view);
      pins.advanceTo(view);
    }
    notice.ifPresent(trust.notices());
    return new Update(view, lineage);
  }

  /** Makes a view the current one. The pin must be moved to it too. */
  private void install(View view) {
    onLive.accept(view.live());
    current = view;
    seenAt = clock.millis();
  }

  private static ViewRequest.Reply requireSetUp(ViewRequest.Reply reply) {
    if (reply.liveSet() == null) {
      throw Connection.untrue("describes a database whose setup is unfinished");
    }
    return reply;
  }

  /** Returns what a request can say that a client with this view knows. */
  public static ViewRequest.Since since(View view) {
    return ViewRequest.Since.after(view.sequence());
  }

  private ViewRequest.Reply ask(View old, @Nullable Snapshot at, CostMeter meter) {
    return ViewVerifier.askEitherFormat(
        connection,
        old.format(),
        new ViewRequest(at, old.head() == null ? old.live() : CounterSet.EMPTY, since(old)),
        meter);
  }
}
