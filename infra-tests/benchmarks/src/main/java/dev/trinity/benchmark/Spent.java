package dev.trinity.benchmark;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/**
 * What some work took, in nanoseconds: by the clock, and in CPU time of the whole process. Other
 * programs on the machine stretch the first much more than the second.
 */
record Spent(double wall, double cpu) {
  static final Spent NOTHING = new Spent(0, 0);

  static Spent on(Runnable work) {
    long cpu = cpuNanos();
    long wall = Timings.time(work);
    return new Spent((double) wall, (double) (cpuNanos() - cpu));
  }

  /** Reads what {@link #line} wrote. */
  static Spent parse(String line) {
    String[] parts = line.strip().split(" ", 2);
    return new Spent(Double.parseDouble(parts[0]), Double.parseDouble(parts[1]));
  }

  static Spent sum(List<Spent> all) {
    return all.stream().reduce(NOTHING, Spent::plus);
  }

  /** Returns the one that is in the middle by the clock. */
  static Spent median(List<Spent> all) {
    return all.stream()
        .sorted(Comparator.comparingDouble(Spent::wall))
        .toList()
        .get(all.size() / 2);
  }

  String line() {
    return wall + " " + cpu;
  }

  Spent plus(Spent other) {
    return new Spent(wall + other.wall, cpu + other.cpu);
  }

  Spent each(int count) {
    return new Spent(wall / count, cpu / count);
  }

  /** Returns how many times as long this took as another. */
  Spent over(Spent other) {
    return new Spent(wall / other.wall, cpu / other.cpu);
  }

  String ratios() {
    return Report.ratio(wall) + " (" + Report.ratio(cpu) + ")";
  }

  String summary() {
    return Report.time(wall) + " (" + Report.time(cpu) + ")";
  }

  private static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
  }
}
