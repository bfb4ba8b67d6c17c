package dev.trinity.infra;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trinity.infra.process.Checkout;
import dev.trinity.infra.process.Venv;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Formatter, linter and type checks for every Python file of the project. */
@BesideTheCloud
class PythonChecksIT {
  private static final List<String> FILES = new ArrayList<>();

  @BeforeAll
  static void findFiles() throws IOException {
    Files.walkFileTree(
        Checkout.ROOT,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            boolean generated =
                Stream.of("target", ".git", "node_modules").anyMatch(folder::endsWith)
                    || Files.exists(folder.resolve("pyvenv.cfg"));
            return generated ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (file.toString().endsWith(".py")) {
              FILES.add(file.toString());
            }
            return FileVisitResult.CONTINUE;
          }
        });
    assertThat(FILES).isNotEmpty();
  }

  @Test
  void areFormatted() {
    assertThat(check("ruff", "format", "--diff", "--no-cache")).contains("already formatted");
  }

  @Test
  void passTheLinter() {
    assertThat(check("ruff", "check", "--no-cache")).contains("All checks passed");
  }

  @Test
  void passTheTypeChecker() {
    assertThat(check("mypy", "--cache-dir=" + Checkout.TARGET.resolve("mypy")))
        .contains("no issues found in " + FILES.size());
  }

  private static String check(String tool, String... options) {
    return Venv.LINT.run(
        tool, Stream.concat(Stream.of(options), FILES.stream()).toArray(String[]::new));
  }
}
