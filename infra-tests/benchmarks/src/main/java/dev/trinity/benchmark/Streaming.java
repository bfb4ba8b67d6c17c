package dev.trinity.benchmark;

import dev.trinity.benchmark.MeteredCloud.Delays;
import dev.trinity.benchmark.MeteredCloud.Use;
import dev.trinity.client.Fix;
import dev.trinity.client.Parameters;
import dev.trinity.client.Query;
import dev.trinity.client.RecordWriter;
import dev.trinity.client.Results;
import dev.trinity.client.RootKey;
import dev.trinity.client.Trinity;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A live feed, on storage as slow as AWS's: how fast it goes in, how soon it shows, its cost. */
final class Streaming {
  private static final String DATA = "stream";
  private static final Fleet FLEET = Fleet.FULL_SIZE;
  private static final int THREADS = 64;
  private static final int FAST_RATE = 20_000;
  private static final int BILLED_RATE = 1000;
  private static final int QUERIES = 50;
  private static final int CLIENTS = 50;
  private static final int SECONDS_BETWEEN_ADDS = 10;

  private final RootKey key = RootKey.generate();
  private final Duration length;
  private final Path scratch;
  private final Report report;

  /** Makes a section whose writers are each fed for a given time. */
  Streaming(Duration length, Path scratch, Report report) {
    this.length = length;
    this.scratch = scratch;
    this.report = report;
  }

  void measure(int records) {
    report.heading("A stream");
    report.table(List.of("case", "measured"));
    onNewDatabase((cloud, db) -> oneSubject(db, records / 2));
    onNewDatabase(this::afterAnotherCommit);
    onNewDatabase(this::writeUnits);
    onNewDatabase((cloud, db) -> manyThreads(db));
    onNewDatabase(this::fastWriter);
    onNewDatabase(this::manyClients);
  }

  private void onNewDatabase(BiConsumer<MeteredCloud, Trinity> measurement) {
    Path folder = Scratch.fresh(scratch);
    try (MeteredCloud cloud = new MeteredCloud(folder, true)) {
      cloud.coldStart(Delays.AWS);
      try (Trinity db = Trinity.setup(cloud.shared(), key, Parameters.defaults())) {
        measurement.accept(cloud, db);
      }
    }
    Scratch.delete(folder);
  }

  private void oneSubject(Trinity db, int records) {
    Fleet vehicle = new Fleet(1);
    db.add(vehicle.records(records));
    long read = 0;
    long withHits = 0;
    long most = 0;
    for (int index : new SplittableRandom(9).ints(QUERIES, 0, records).toArray()) {
      Question question = Question.around(vehicle.record(index), 0, 3600, true);
      try (Results results = db.run(question.query())) {
        require(results.stream().count() == vehicle.answer(question, records).size());
        read += results.cost().blocksRead();
        withHits += results.cost().blocksWithHits();
        most = Math.max(most, results.cost().blocksRead());
      }
    }
    row(
        "one id for an hour, of " + Report.number(records) + " records of that id",
        "%s blocks for %s with a hit; at worst %s",
        (double) read / QUERIES,
        (double) withHits / QUERIES,
        (double) most);
    report.target(DATA, "one id for an hour, blocks", (double) read / QUERIES, 12);
  }

  private void afterAnotherCommit(MeteredCloud cloud, Trinity db) {
    db.add(FLEET.records(BILLED_RATE));
    long most = 0;
    try (Trinity reader = Trinity.open(cloud.shared(), key)) {
      for (int i = 0; i < 3; i++) {
        Fix added = FLEET.record(BILLED_RATE + i);
        db.add(added);
        Map<Use, Long> used = cloud.measure(() -> require(finds(reader, added)));
        most = Math.max(most, used.getOrDefault(Use.INVOCATIONS, 0L));
      }
    }
    row("a search after another client's commit", "%s round trips", (double) most);
    report.target(DATA, "a search after another's commit, round trips", (double) most, 2);
  }

  private void manyThreads(Trinity db) {
    AtomicLong next = new AtomicLong();
    Queue<Long> waits = new ConcurrentLinkedQueue<>();
    long end = System.nanoTime() + length.toNanos() / 4;
    Runnable adder =
        () -> {
          do {
            Fix record = FLEET.record(next.getAndIncrement());
            waits.add(Timings.time(() -> db.add(record)));
          } while (System.nanoTime() < end);
        };
    Spent spent = Spent.on(() -> Threads.runAll(Collections.nCopies(THREADS, adder)));
    requireHolds(db, next.get());
    double rate = waits.size() / (spent.wall() / 1e9);
    double p99 = Timings.percentile(waits.stream().mapToLong(Long::longValue), 99) / 1e6;
    row(
        THREADS + " threads calling add",
        "%s a second, p99 %s ms, on %s of a core",
        rate,
        p99,
        spent.cpu() / spent.wall());
    report.floor(DATA, "64 threads, adds a second", rate, 720);
    report.target(DATA, "64 threads, p99 in ms", p99, 500);
  }

  private void writeUnits(MeteredCloud cloud, Trinity db) {
    Feed feed = Feed.startingNow(BILLED_RATE, length);
    Map<Use, Long> used =
        cloud.measure(
            () -> {
              stream(cloud, feed);
              collect(cloud, db);
            });
    requireHolds(db, feed.records());
    double seconds = (double) length.toSeconds();
    for (Use use : List.of(Use.INVOCATIONS, Use.GETS, Use.PUTS, Use.READ_UNITS, Use.WRITE_UNITS)) {
      row("1,000 a second: " + use.label(), "%s a second", used.getOrDefault(use, 0L) / seconds);
    }
    row("1,000 a second: log items left untrimmed", "%s", cloud.logItems());
    double units = used.getOrDefault(Use.WRITE_UNITS, 0L) / seconds;
    report.target(DATA, "1,000 a second, write units a second", units, 50);
  }

  private void fastWriter(MeteredCloud cloud, Trinity reader) {
    long records = FAST_RATE * length.toSeconds();
    List<Long> lags = new ArrayList<>();
    AtomicBoolean ended = new AtomicBoolean();
    Spent spent =
        Spent.on(
            () -> {
              try (Trinity db = Trinity.open(cloud.shared(), key)) {
                RecordWriter writer = db.writer();
                Feed feed = Feed.startingNow(FAST_RATE, length);
                Runnable deliver =
                    () -> {
                      try (writer) {
                        feed.deliver(writer::add);
                      } finally {
                        ended.set(true);
                      }
                    };
                Threads.runAll(List.of(deliver, () -> watch(reader, writer, feed, ended, lags)));
              }
            });
    requireHolds(reader, records);
    double worst = Collections.max(lags) / 1e9;
    row(
        "one writer fed 20,000 a second, " + Report.number((double) records) + " in all",
        "searchable after %s s, at worst %s s; %s of a core; %s batches and done after %s s",
        Timings.median(lags.stream().mapToLong(Long::longValue)) / 1e9,
        worst,
        spent.cpu() / (double) length.toNanos(),
        (double) reader.status().batches(),
        spent.wall() / 1e9);
    report.target(DATA, "20,000 a second, worst seconds until searchable", worst, 3);
  }

  /** Separate clients add single records, beside a stream and a purge half way through. */
  private void manyClients(MeteredCloud cloud, Trinity db) {
    Fix model = FLEET.record(0);
    db.add(new Fix("retired", model.lat(), model.lon(), model.time()));
    Feed streamed = Feed.startingNow(BILLED_RATE, length);
    Feed singles = Feed.startingNow(CLIENTS / SECONDS_BETWEEN_ADDS, length);
    Queue<Long> waits = new ConcurrentLinkedQueue<>();
    AtomicLong purge = new AtomicLong();
    List<Runnable> tasks = new ArrayList<>();
    tasks.add(() -> stream(cloud, streamed));
    tasks.add(
        () -> {
          streamed.awaitDue(streamed.records() / 2);
          purge.set(Timings.time(() -> require(db.purge(Query.all().withId("retired")) == 1)));
        });
    for (long first : LongStream.range(0, CLIENTS).toArray()) {
      tasks.add(
          () -> {
            try (Trinity client = Trinity.open(cloud.shared(), key)) {
              for (long i = first; i < singles.records(); i += CLIENTS) {
                singles.awaitDue(i);
                client.add(FLEET.record(streamed.records() + i));
                waits.add(singles.sinceDue(i));
              }
            }
          });
    }
    Threads.runAll(tasks);
    collect(cloud, db);
    requireHolds(db, streamed.records() + singles.records());
    row(
        CLIENTS + " clients beside a stream and a purge",
        "an add is durable after %s ms, at worst %s ms; the purge took %s s; %s batches and %s log"
            + " items left",
        Timings.median(waits.stream().mapToLong(Long::longValue)) / 1e6,
        Collections.max(waits) / 1e6,
        (double) purge.get() / 1e9,
        (double) db.status().batches(),
        cloud.logItems());
  }

  /** Writes a feed through a client of its own. */
  private void stream(MeteredCloud cloud, Feed feed) {
    try (Trinity feeder = Trinity.open(cloud.shared(), key);
        RecordWriter writer = feeder.writer()) {
      feed.deliver(writer::add);
    }
  }

  /** Runs the maintenances that leave only live data. */
  private static void collect(MeteredCloud cloud, Trinity db) {
    db.maintain();
    cloud.skipGracePeriod();
    db.maintain();
  }

  /**
   * Has another client find the oldest record of each commit, and notes how long after it was due.
   * So a writer that falls behind the feed shows here.
   */
  private static void watch(
      Trinity reader, RecordWriter writer, Feed feed, AtomicBoolean ended, List<Long> lags) {
    long seen = 0;
    while (!ended.get() || seen < writer.durable()) {
      long durable = writer.durable();
      if (durable > seen) {
        require(finds(reader, FLEET.record(seen)));
        lags.add(feed.sinceDue(seen));
        seen = durable;
      }
      Threads.sleep(Feed.POLL);
    }
  }

  private static boolean finds(Trinity db, Fix record) {
    try (Stream<Fix> found = db.search(Shape.PAPER.around(record).query())) {
      return found.toList().contains(record);
    }
  }

  private static void requireHolds(Trinity db, long records) {
    try (Stream<Fix> all = db.search(Query.all())) {
      require(
          all.mapToLong(Fix::hashCode).sum()
              == FLEET.records(Math.toIntExact(records)).mapToLong(Fix::hashCode).sum());
    }
  }

  private static void require(boolean right) {
    if (!right) {
      throw new IllegalStateException("A search of the stream gave a wrong answer.");
    }
  }

  /** Prints a row, with a figure in place of each {@code %s}. */
  private void row(String name, String text, double... figures) {
    String filled = text;
    for (double figure : figures) {
      filled = filled.replaceFirst("%s", Report.number(figure));
    }
    report.row(List.of(name, filled));
  }
}
