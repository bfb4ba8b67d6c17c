package dev.trinity.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The scratch folders that systems store their data in. */
final class Scratch {
  private Scratch() {}

  static Path fresh(Path parent) {
    try {
      return Files.createTempDirectory(create(parent), "run");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Path create(Path folder) {
    try {
      return Files.createDirectories(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static long bytes(Path folder) {
    return walk(folder).stream()
        .filter(Files::isRegularFile)
        .mapToLong(f -> f.toFile().length())
        .sum();
  }

  static void delete(Path folder) {
    try {
      for (Path path : walk(folder)) {
        Files.delete(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a tree's paths, each before its parent. */
  private static List<Path> walk(Path folder) {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths.sorted(Comparator.reverseOrder()).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
