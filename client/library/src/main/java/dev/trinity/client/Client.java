package dev.trinity.client;

import dev.trinity.client.crypto.Entropy;
import dev.trinity.client.rewrite.Compaction;
import dev.trinity.client.rewrite.ConflictRetry;
import dev.trinity.client.rewrite.Rewriter;
import dev.trinity.client.rpc.Connection;
import dev.trinity.client.search.ExportedTokens;
import dev.trinity.client.search.Searcher;
import dev.trinity.client.search.Splits;
import dev.trinity.client.snapshot.RootKeys;
import dev.trinity.client.snapshot.Views;
import dev.trinity.client.write.BatchCutter;
import dev.trinity.client.write.Committer;
import dev.trinity.client.write.Loader;
import dev.trinity.client.write.Reservations;
import dev.trinity.client.write.Staging;
import dev.trinity.error.TrinityException;
import dev.trinity.error.TrinityException.Kind;
import dev.trinity.wire.Header;
import dev.trinity.wire.Message;
import dev.trinity.wire.Route;

/** The parts of one open database, wired together. */
record Client(
    Connection connection,
    Views views,
    Reservations reservations,
    Committer committer,
    Searcher searcher,
    Rewriter rewriter,
    ConflictRetry retry,
    Compaction compaction,
    Loader loader,
    Staging staging,
    Splits splits,
    ExportedTokens tokens) {
  /** Begins a new database, which its first commit will make visible. */
  static Client create(
      Connection first, RootKey key, Parameters parameters, ClientOptions options) {
    Entropy entropy = options.entropy();
    RootKeys roots = new RootKeys(entropy.nonce(), options.keys(key));
    Header header = parameters.schema(options.newFormat()).seal(roots.newest(), 0, entropy);
    try {
      first.call(header.format(), Route.SETUP, header, in -> Message.EMPTY);
    } catch (TrinityException e) {
      throw e.kind() == Kind.UNSUPPORTED
          ? Kind.UNSUPPORTED.because(
              "A new database is in format 2, which this service does not take. Update the service first. It said: "
                  + e.getMessage(),
              e)
          : e;
    }
    Connection connection = first.established();
    Reservations reservations = new Reservations(connection);
    return wire(
        connection,
        new Views(
            connection, roots, header, options.trust(), options.clock(), reservations::sawLive),
        reservations,
        options);
  }

  /** Opens a database of either format. */
  static Client open(Connection first, RootKey key, ClientOptions options) {
    Connection connection = first.established();
    Reservations reservations = new Reservations(connection);
    return wire(
        connection,
        Views.open(
            first, options.keys(key), options.trust(), options.clock(), reservations::sawLive),
        reservations,
        options);
  }

  private static Client wire(
      Connection connection, Views views, Reservations reservations, ClientOptions options) {
    Committer committer =
        new Committer(connection, views, reservations, options.clock(), options::entropy);
    Searcher searcher = new Searcher(connection, views, options.entropy());
    BatchCutter cutter = new BatchCutter(options.batchRecords(), options::entropy);
    Rewriter rewriter = new Rewriter(views, searcher, committer, cutter);
    ConflictRetry retry =
        new ConflictRetry(
            connection, views, committer, reservations, options.clock(), options::entropy);
    Compaction compaction = new Compaction(rewriter, retry, connection.executor());
    Runnable afterAdd = options.autoCompaction() ? compaction::afterAdd : () -> {};
    return new Client(
        connection,
        views,
        reservations,
        committer,
        searcher,
        rewriter,
        retry,
        compaction,
        new Loader(views, committer, reservations, cutter, afterAdd),
        new Staging(views, committer, reservations, cutter, options::entropy, afterAdd),
        new Splits(views, searcher, options::entropy),
        new ExportedTokens(views, searcher, options::entropy));
  }
}
