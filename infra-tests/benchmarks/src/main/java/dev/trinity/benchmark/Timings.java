package dev.trinity.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The times of many searches, in nanoseconds, in the order in which they ran.
 *
 * @param cpu the CPU time of all the program's threads, shared evenly among the searches of a turn
 */
record Timings(long[] wall, long[] cpu) {
  static final Timings NONE = new Timings(new long[0], new long[0]);

  /** Asks each question once, as one turn. */
  static Timings of(Contender system, List<Question> questions) {
    long[] wall = new long[questions.size()];
    long total =
        Threads.cpuNanos(
            () -> Arrays.setAll(wall, i -> time(() -> system.search(questions.get(i)))));
    long[] cpu = new long[wall.length];
    Arrays.fill(cpu, total / wall.length);
    return new Timings(wall, cpu);
  }

  static long time(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return System.nanoTime() - start;
  }

  static double median(LongStream values) {
    return percentile(values, 50);
  }

  static double percentile(LongStream values, int percent) {
    long[] sorted = values.sorted().toArray();
    return (double) sorted[(int) ((long) sorted.length * percent / 100)];
  }

  Timings plus(Timings other) {
    return new Timings(join(wall, other.wall), join(cpu, other.cpu));
  }

  long totalCpu() {
    return Arrays.stream(cpu).sum();
  }

  double median() {
    return median(Arrays.stream(wall));
  }

  /**
   * Returns, over the questions that both had, the median of the ratios of their times, and the
   * ratio of all CPU time.
   */
  Spent over(Timings other) {
    int both = Math.min(wall.length, other.wall.length);
    double[] ratios =
        IntStream.range(0, both)
            .mapToDouble(i -> (double) wall[i] / (double) other.wall[i])
            .sorted()
            .toArray();
    return new Spent(
        ratios[both / 2],
        (double) Arrays.stream(cpu, 0, both).sum()
            / (double) Arrays.stream(other.cpu, 0, both).sum());
  }

  /** Returns the median and, if there were runs enough for one, the 99th percentile. */
  String summary() {
    return Report.time(median())
        + (wall.length < 100 ? "" : " / " + Report.time(percentile(Arrays.stream(wall), 99)));
  }

  private static long[] join(long[] one, long[] other) {
    return LongStream.concat(Arrays.stream(one), Arrays.stream(other)).toArray();
  }
}
