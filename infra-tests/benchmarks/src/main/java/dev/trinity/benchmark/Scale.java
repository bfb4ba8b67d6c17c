package dev.trinity.benchmark;

import dev.trinity.benchmark.MeteredCloud.Delays;
import dev.trinity.benchmark.MeteredCloud.Use;
import dev.trinity.client.Endpoint;
import dev.trinity.client.Fix;
import dev.trinity.client.Trinity;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** One fleet with a short history and a long one: what a load takes, and what a search reads. */
record Scale(Fleet fleet, Path parent, Report report) {
  private static final int COLD_QUERIES = 50;
  private static final int MOST_EXPORTED = 10_000_000;

  /** A scan of the period is slow, so only the first answers of each kind are held to one. */
  private static final int SCANNED_QUERIES = 5;

  private record Kind(String label, double metres, long seconds, boolean byId) {}

  private static final List<Kind> KINDS =
      List.of(
          new Kind("10 m by 5 minutes", 10, 300, false),
          new Kind("1 km by 10 minutes", 1000, 600, false),
          new Kind("one id for 30 minutes", 0, 1800, true));

  /** The mean use of one cold search of each kind, in the order of {@link #KINDS}. */
  private record Figures(Spent load, List<Map<Use, Double>> cold) {}

  void measure(int few, int many, int queries) {
    report.heading("A fleet of " + Report.number(fleet.vehicles()) + " vehicles");
    report.table(
        List.of(
            "records",
            "batches",
            "load in 2 GB (CPU)",
            "bytes a record",
            "10 m by 5 minutes",
            "export in 512 MB (CPU)"));
    Figures small = measureOne(few, queries);
    Figures large = measureOne(many, queries);
    List<String> columns = new ArrayList<>(List.of("mean of a cold search, few / many records"));
    Stream.of(Use.values()).map(Use::label).forEach(columns::add);
    report.table(columns);
    for (int i = 0; i < KINDS.size(); i++) {
      Map<Use, Double> before = small.cold.get(i);
      Map<Use, Double> after = large.cold.get(i);
      List<String> row = new ArrayList<>(List.of(KINDS.get(i).label));
      before.forEach(
          (use, amount) ->
              row.add(Report.number(amount) + " / " + Report.number(after.getOrDefault(use, 0.0))));
      report.row(row);
      double growth = after.getOrDefault(Use.GETS, 0.0) / before.getOrDefault(Use.GETS, 0.0);
      report.target("fleet", KINDS.get(i).label + ", growth of object reads", growth, 2);
    }
    double each = large.load.each(many).over(small.load.each(few)).cpu();
    report.target("fleet", "growth of a load's CPU time a record", each, 1.2);
  }

  private Figures measureOne(int records, int queries) {
    Path folder = parent.resolve(fleet.vehicles() + "-vehicles-" + records + "-records");
    Spent load = step("2g", "load", folder, records);
    Path database = ScaleStep.database(folder);
    try (Trinity db = Trinity.open(Endpoint.folder(database), ScaleStep.key(folder))) {
      report.row(
          List.of(
              Report.number((double) db.status().recordsWritten()),
              Report.number((double) db.status().batches()),
              load.summary(),
              Report.number((double) Scratch.bytes(database) / records),
              Report.time(warmSearch(db, records, queries)),
              records > MOST_EXPORTED
                  ? "not run"
                  : step("512m", "export", folder, records).summary()));
    }
    try (MeteredCloud cloud = new MeteredCloud(database, false);
        Trinity remote = Trinity.open(cloud.shared(), ScaleStep.key(folder))) {
      int count = Math.min(COLD_QUERIES, queries);
      return new Figures(
          load, KINDS.stream().map(kind -> cold(cloud, remote, kind, records, count)).toList());
    }
  }

  /** Runs a step in a new JVM, unless an earlier run has left its figures in the folder. */
  private Spent step(String heap, String step, Path folder, int records) {
    Path figures = folder.resolve(step);
    try {
      if (!Files.exists(figures)) {
        String path = Files.createDirectories(folder).toString();
        Files.writeString(
            figures,
            Processes.java(heap, ScaleStep.class, step, path, "" + fleet.vehicles(), "" + records));
      }
      return Spent.parse(Files.readString(figures));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private double warmSearch(Trinity db, int records, int queries) {
    List<Long> nanos = new ArrayList<>();
    for (Fix centre : centres(records, 20 * queries)) {
      Question question = Shape.PAPER.around(centre);
      nanos.add(Timings.time(() -> require(search(db, question).contains(centre), question)));
    }
    // The first half warms up.
    return Timings.median(nanos.stream().skip(nanos.size() / 2).mapToLong(Long::longValue));
  }

  private Map<Use, Double> cold(MeteredCloud cloud, Trinity db, Kind kind, int records, int count) {
    Map<Use, Double> mean = new LinkedHashMap<>();
    int asked = 0;
    for (Fix centre : centres(records, count)) {
      Question question = Question.around(centre, kind.metres, kind.seconds, kind.byId);
      cloud.coldStart(Delays.NONE);
      Set<Fix> found = new HashSet<>();
      cloud
          .measure(() -> found.addAll(search(db, question)))
          .forEach((use, amount) -> mean.merge(use, (double) amount / count, Double::sum));
      require(
          asked++ < SCANNED_QUERIES
              ? found.equals(fleet.answer(question, records))
              : found.contains(centre),
          question);
    }
    return mean;
  }

  private List<Fix> centres(int records, int count) {
    return new SplittableRandom(3).longs(count, 0, records).mapToObj(fleet::record).toList();
  }

  private static List<Fix> search(Trinity db, Question question) {
    try (Stream<Fix> found = db.search(question.query())) {
      return found.toList();
    }
  }

  private static void require(boolean right, Question question) {
    if (!right) {
      throw new IllegalStateException("The generated records gave a wrong answer to " + question);
    }
  }
}
