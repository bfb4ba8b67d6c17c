package dev.trinity.client.snapshot;

import static java.util.Objects.requireNonNull;

import dev.trinity.client.batch.OpenBatch;
import dev.trinity.client.rpc.Connection;
import dev.trinity.client.rpc.CostMeter;
import dev.trinity.error.TrinityException;
import dev.trinity.error.TrinityException.Kind;
import dev.trinity.wire.BatchHead;
import dev.trinity.wire.ByteWriter;
import dev.trinity.wire.CounterSet;
import dev.trinity.wire.Format;
import dev.trinity.wire.Header;
import dev.trinity.wire.LiveSetId;
import dev.trinity.wire.Route;
import dev.trinity.wire.SignedHead;
import dev.trinity.wire.ViewRequest;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Builds a view from the server's replies, believing as little as it can. Every summary must open.
 * In format 2 the head must bear the key's signature, and the batches and edits must be exactly
 * those that it lists. Whether that head is recent enough is for the {@link Pin} to say.
 */
record ViewVerifier(Connection connection, RootKeys roots) {
  /** Opens a reply's header, and checks its head's signature. */
  Epoch epochOf(ViewRequest.Reply reply, View known) {
    Header header = reply.header();
    Epoch old = known.epoch();
    boolean sameHeader = Arrays.equals(ByteWriter.encode(header), ByteWriter.encode(old.header()));
    RootKeys.Opened opened =
        sameHeader ? new RootKeys.Opened(old.schema(), old.keys()) : roots.open(header);
    SignedHead head = reply.evidence().head();
    if (head == null) {
      // Only an upgrade that has just begun has batches and no head, and only this client's own
      // setup has neither.
      boolean ownSetup =
          known.liveSet() == null
              && reply.liveSet() == null
              && known.head() == null
              && reply.live().isEmpty();
      if (header.format() == Format.TWO && !opened.schema().upgraded() && !ownSetup) {
        throw Connection.untrue("has no signed head");
      }
      return new Epoch(header, opened.schema(), opened.keys(), Map.of());
    }
    SignedHead oldHead = known.head();
    if (sameHeader && oldHead != null && oldHead.hash().equals(head.hash())) {
      return old;
    }
    if (!head.isSignedIn(requireNonNull(header.epoch()))
        || !head.body().database().equals(header.database())) {
      throw Connection.untrue("has a head that does not bear this key's signature");
    }
    byte[] box = head.body().retiredKey();
    boolean sameRetired =
        sameHeader && oldHead != null && Arrays.equals(box, oldHead.body().retiredKey());
    return new Epoch(
        header,
        opened.schema(),
        opened.keys(),
        sameRetired ? old.retired() : box.length == 0 ? Map.of() : opened.keys().openRetired(box));
  }

  /**
   * Returns the view that a reply begins to describe, asking for whatever it left out.
   *
   * @param known the batches that the request said the client has
   * @param since what else the request said
   */
  View complete(
      Epoch epoch,
      ViewRequest.Reply first,
      List<OpenBatch> known,
      ViewRequest.Since since,
      CostMeter meter) {
    View view = assemble(epoch, first, first, known, since.listed(), meter);
    if (view == null && (!known.isEmpty() || since.listed() > 0)) {
      // What the client had is no guide after a restore, or after more edits than a reply holds.
      view =
          assemble(
              epoch, first, page(epoch, first, CounterSet.EMPTY, 0, meter), List.of(), 0, meter);
    }
    if (view == null) {
      throw Kind.DAMAGED.because(
          "The server's list of live batches does not match its summaries or its signed head. Do not trust it.");
    }
    return view;
  }

  /**
   * Returns null if the replies do not add up.
   *
   * @param first the reply whose head has been checked. No other reply's head is ever used.
   * @param firstPage the reply with the first summaries and edits
   */
  private @Nullable View assemble(
      Epoch epoch,
      ViewRequest.Reply first,
      ViewRequest.Reply firstPage,
      List<OpenBatch> known,
      long listed,
      CostMeter meter) {
    CounterSet live = first.live();
    Map<Long, OpenBatch> batches = new TreeMap<>();
    known.stream()
        .filter(batch -> live.contains(batch.counter()))
        .forEach(batch -> batches.put(batch.counter(), batch));
    CounterSet have = OpenBatch.counters(known).within(live);
    for (ViewRequest.Reply reply = firstPage; ; reply = page(epoch, first, have, listed, meter)) {
      CounterSet sent =
          CounterSet.of(reply.heads().stream().mapToLong(BatchHead::counter).toArray());
      CounterSet missing = live.minus(have);
      if (!missing.containsAll(sent)
          || sent.size() != reply.heads().size()
          || (sent.isEmpty() && !missing.isEmpty())) {
        return null;
      }
      reply
          .heads()
          .forEach(
              head ->
                  batches.put(
                      head.counter(),
                      OpenBatch.open(head, epoch.keysOf(head), epoch.schema().grid())));
      reply
          .evidence()
          .edits()
          .forEach(
              edits ->
                  batches.computeIfPresent(
                      edits.counter(), (counter, batch) -> batch.plus(edits.edits())));
      have = have.plus(sent);
      if (have.equals(live)) {
        return listedBy(epoch, first, List.copyOf(batches.values()));
      }
    }
  }

  private static @Nullable View listedBy(
      Epoch epoch, ViewRequest.Reply reply, List<OpenBatch> batches) {
    SignedHead head = reply.evidence().head();
    if (head == null
        ? batches.stream().anyMatch(OpenBatch::isProvable)
        : !head.body().listing().equals(View.listing(epoch.header(), batches))) {
      return null;
    }
    CounterSet edited =
        OpenBatch.counters(
            batches.stream()
                .filter(
                    batch ->
                        batch.isProvable()
                            ? batch.edits().size() > 0
                            : reply.edited().contains(batch.counter()))
                .toList());
    return new View(
        epoch,
        new View.Position(
            reply.snapshot(), head == null ? reply.liveSet() : LiveSetId.of(head), head),
        edited,
        batches);
  }

  private ViewRequest.Reply page(
      Epoch epoch, ViewRequest.Reply first, CounterSet known, long listed, CostMeter meter) {
    return connection.call(
        epoch.format(),
        Route.VIEW,
        new ViewRequest(first.snapshot(), known, new ViewRequest.Since(listed, 0)),
        ViewRequest.Reply::read,
        meter);
  }

  /**
   * Asks for a view. Release 1's service refuses a request in format 2, and an upgraded database
   * one in format 1.
   */
  static ViewRequest.Reply askEitherFormat(
      Connection connection, Format first, ViewRequest request, CostMeter meter) {
    try {
      return connection.call(first, Route.VIEW, request, ViewRequest.Reply::read, meter);
    } catch (TrinityException e) {
      if (e.kind() != Kind.UNSUPPORTED) {
        throw e;
      }
      return connection.call(
          first == Format.ONE ? Format.TWO : Format.ONE,
          Route.VIEW,
          request,
          ViewRequest.Reply::read,
          meter);
    }
  }
}
