package dev.trinity.client;

import dev.trinity.client.batch.Schema;
import dev.trinity.client.query.Selection;
import dev.trinity.client.rpc.Connection;
import dev.trinity.client.rpc.CostMeter;
import dev.trinity.client.snapshot.View;
import dev.trinity.error.TrinityException;
import dev.trinity.error.TrinityException.Kind;
import dev.trinity.wire.ByteReader;
import dev.trinity.wire.CheckRequest;
import dev.trinity.wire.Format;
import dev.trinity.wire.Message;
import dev.trinity.wire.Route;
import dev.trinity.wire.StatusReply;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The operations that look after a whole database: maintenance, status, check, upgrade and
 * rotation.
 */
record Administration(Client client, ClientOptions options) {
  private static final int MAINTENANCE_ROUNDS = 1000;

  void maintain() {
    client.committer().settle();
    for (int round = 0; round < MAINTENANCE_ROUNDS; round++) {
      if (client
          .views()
          .followingTheDatabase(
              () ->
                  client
                      .connection()
                      .call(
                          client.views().current().format(),
                          Route.MAINTAIN,
                          Message.EMPTY,
                          ByteReader::flag))) {
        return;
      }
    }
    throw Kind.UNAVAILABLE.because("Maintenance has not caught up with the writers. Try again.");
  }

  /**
   * Starts the grace period of what a commit has just removed, so that one more maintenance, after
   * that period, is enough to erase it. The commit stands even if this fails.
   */
  void startGracePeriod() {
    try {
      maintain();
    } catch (TrinityException e) {
      options
          .trust()
          .notices()
          .accept(
              "The change is stored, but the grace period of the old ciphertext starts only with the next maintenance. Running one failed: "
                  + e.getMessage());
    }
  }

  Status status() {
    View view = client.views().refresh(new CostMeter());
    StatusReply server;
    try {
      server = client.connection().call(Format.TWO, Route.STATUS, Message.EMPTY, StatusReply::read);
    } catch (TrinityException e) {
      if (e.kind() != Kind.UNSUPPORTED || view.format() == Format.TWO) {
        throw e;
      }
      server = client.connection().call(Format.ONE, Route.STATUS, Message.EMPTY, StatusReply::read);
    }
    return Reports.status(view, server, options.clock().instant());
  }

  CheckReport check() {
    CostMeter meter = new CostMeter();
    View view = client.views().refresh(meter);
    CheckRequest.Reply reply = new CheckRequest.Reply(0, 0);
    do {
      CheckRequest request = new CheckRequest(view.snapshot(), reply.passed());
      reply =
          client.connection().call(view.format(), Route.CHECK, request, CheckRequest.Reply::read);
      if (reply.passed() <= request.from() && reply.passed() < reply.objects()) {
        throw Connection.untrue("makes no progress");
      }
    } while (reply.passed() < reply.objects());
    try (Stream<Fix> records =
        client
            .searcher()
            .everyBlock(view, view.snapshot(), view.batches(), meter)
            .records(Selection.ALL)) {
      long count = records.count();
      return new Reports.Checked(reply.objects(), meter.totals().blocksRead(), count);
    }
  }

  /** Adopts a restored backup, provided that it is the state which a status described. */
  void markRestored(Status seen) {
    client
        .committer()
        .markRestored(
            view -> {
              if (!Reports.headOf(view).equals(seen.head())) {
                throw Kind.CONFLICT.because(
                    "The server now shows another state than the one that was to be adopted, so nothing was changed. Stop all writers and try again. If none is running, do not trust this server.");
              }
            });
  }

  /** Moves the database to format 2, or goes on with an upgrade that was cut short. */
  void upgrade(UnaryOperator<Parameters> choices) {
    View view = client.views().refresh(new CostMeter());
    Schema wanted = choices.apply(Parameters.of(view.schema())).schema(Format.TWO);
    if (view.format() == Format.ONE) {
      client.committer().settle();
      Schema upgraded =
          new Schema(
              Format.TWO,
              wanted.forwardSecure(),
              wanted.grid(),
              wanted.maxLoadPermille(),
              wanted.askAll(),
              true);
      client
          .connection()
          .call(
              Format.TWO,
              Route.SETUP,
              upgraded.seal(view.epoch().keys(), 0, options.entropy()),
              in -> Message.EMPTY);
      client.reservations().dropSpare();
      view = client.views().refresh(new CostMeter());
    }
    if (view.format() == Format.ONE) {
      throw Connection.untrue("still shows format 1 after the upgrade began");
    }
    if (wanted.askAll() && !view.schema().askAll()) {
      throw Kind.BAD_INPUT.because(
          "The database is in format 2 already, and was not set to ask all batches. Copy it into one that is.");
    }
    rewriteOutdated("upgrade");
  }

  /** Switches to a key, or goes on with a rotation that was cut short. */
  void rotate(RootKey next) {
    if (client.views().current().format() == Format.ONE
        && client.views().refresh(new CostMeter()).format() == Format.ONE) {
      throw Kind.UNSUPPORTED.because(
          "The database is in format 1, whose key cannot be changed in place. Run `trinity upgrade` first.");
    }
    client.views().roots().add(next.secret());
    client.views().refresh(new CostMeter());
    rewriteOutdated("rotation");
  }

  private void rewriteOutdated(String what) {
    client.committer().readyToWrite();
    client.compaction().outdated(what);
    startGracePeriod();
  }
}
