package dev.trinity.benchmark;

import dev.trinity.benchmark.MeteredCloud.Delays;
import dev.trinity.benchmark.MeteredCloud.Use;
import dev.trinity.client.ClientOptions;
import dev.trinity.client.Endpoint;
import dev.trinity.client.Fix;
import dev.trinity.client.Parameters;
import dev.trinity.client.RootKey;
import dev.trinity.client.Trinity;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** What each operation would use of Lambda, S3 and DynamoDB, and what a cold search waits for. */
final class CloudUse {
  private static final int COLD_QUERIES = 20;

  private final Run run;
  private final MeteredCloud cloud;

  private CloudUse(Run run, MeteredCloud cloud) {
    this.run = run;
    this.cloud = cloud;
  }

  static void measure(Run run) {
    Path folder = Scratch.fresh(run.scratch());
    new CloudUse(run, new MeteredCloud(folder, true)).measure();
    Scratch.delete(folder);
  }

  private void measure() {
    List<String> columns = new ArrayList<>(List.of("mean use of one"));
    Arrays.stream(Use.values()).map(Use::label).forEach(columns::add);
    run.report().table(columns);
    List<Trinity> opened = new ArrayList<>();
    ClientOptions options = ClientOptions.defaults().withExecutor(Runnable::run);
    Runnable setup =
        () ->
            opened.add(
                Trinity.setup(
                    Endpoint.of(cloud),
                    RootKey.generate(),
                    Parameters.defaults(),
                    run.records().stream(),
                    options));
    row("load", List.of(cloud.measure(setup)), 1);
    try (Trinity db = opened.get(0)) {
      search(db, Shape.PAPER.around(run.records().get(0)));
      for (Shape shape : Shape.values()) {
        cold(db, shape);
      }
      cloud.coldStart(Delays.NONE);
      Question again = Shape.PAPER.around(run.records().get(0));
      search(db, again);
      row("repeated search, warm", List.of(cloud.measure(() -> search(db, again))), 1);
      List<Fix> newcomers = run.newcomers().subList(0, run.writes() / 10);
      row("single add", List.of(cloud.measure(() -> newcomers.forEach(db::add))), newcomers.size());
      List<Fix> victims = run.victims().subList(0, newcomers.size());
      row(
          "single delete",
          List.of(cloud.measure(() -> victims.forEach(db::delete))),
          victims.size());
      row("maintenance after those", List.of(cloud.measure(db::maintain)), 1);
      cloud.skipGracePeriod();
      row("the next, which trims the log", List.of(cloud.measure(db::maintain)), 1);
    }
  }

  private void cold(Trinity db, Shape shape) {
    List<Map<Use, Long>> uses = new ArrayList<>();
    for (Question question :
        shape.questions(run.records(), Math.min(COLD_QUERIES, run.queries()), 5)) {
      cloud.coldStart(Delays.NONE);
      uses.add(cloud.measure(() -> search(db, question)));
    }
    row("cold search, " + shape.label(), uses, uses.size());
    if (shape == Shape.PAPER) {
      Report report = run.report();
      report.target(run.name(), "cold, worst object reads", most(uses, Use.GETS), 24);
      double kilobytes = (most(uses, Use.GET_BYTES) + most(uses, Use.CATALOG_BYTES)) / 1024;
      report.target(run.name(), "cold, worst KB read", kilobytes, 512);
      report.target(run.name(), "cold, worst storage calls in a row", most(uses, Use.DELAYS), 6);
    }
  }

  private void row(String name, List<Map<Use, Long>> uses, int operations) {
    List<String> row = new ArrayList<>(List.of(name));
    for (Use use : Use.values()) {
      row.add(Report.number((double) amounts(uses, use).sum() / operations));
    }
    run.report().row(row);
  }

  private static double most(List<Map<Use, Long>> uses, Use use) {
    return (double) amounts(uses, use).max().orElseThrow();
  }

  private static LongStream amounts(List<Map<Use, Long>> uses, Use use) {
    return uses.stream().mapToLong(one -> one.getOrDefault(use, 0L));
  }

  private static void search(Trinity db, Question question) {
    try (Stream<Fix> found = db.search(question.query())) {
      if (found.count() == 0) {
        throw new IllegalStateException("A search missed the record that it is centred on.");
      }
    }
  }
}
