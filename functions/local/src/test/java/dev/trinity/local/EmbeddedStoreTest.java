package dev.trinity.local;

import static dev.trinity.local.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trinity.error.TrinityException.Kind;
import dev.trinity.service.Settings;
import dev.trinity.wire.EmbeddedProvider;
import dev.trinity.wire.Transport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedStoreTest {
  private final EmbeddedProvider provider =
      ServiceLoader.load(EmbeddedProvider.class).findFirst().orElseThrow();

  @TempDir Path folder;
  private Instant now = Instant.parse("2026-01-01T00:00:00Z");
  private final Settings settings = Settings.defaults().withClock(() -> now);

  @Test
  void twoConnectionsShareADatabaseThatOutlivesThemAndCanBeMoved() throws IOException {
    Path first = folder.resolve("new/deep");
    try (Transport one = provider.open(first, true)) {
      Requests.setup(one);
      try (Transport other = provider.open(first, false)) {
        Requests.add(other);
        Requests.assertHolds(one, 2);
      }
    }
    try (Transport store = provider.open(Files.move(first, folder.resolve("Moved here")), false)) {
      Requests.assertHolds(store, 2);
    }
  }

  @Test
  void aWriterTendsOnCloseAndAReaderDoesNot() {
    try (Transport writer = EmbeddedStore.open(folder, true, settings)) {
      Requests.setup(writer);
      Requests.add(writer);
      now = now.plus(Duration.ofHours(1));
      try (Transport reader = EmbeddedStore.open(folder, false, settings)) {
        Requests.assertHolds(reader, 2);
      }
      assertThat(Requests.status(writer).cachedBatches()).isPositive();
    }
    assertThat(folder.toFile().list()).containsOnly("catalog.sqlite", "objects");
    try (Transport reader = EmbeddedStore.open(folder, false, settings)) {
      assertThat(Requests.status(reader).cachedBatches()).isZero();
      Requests.assertHolds(reader, 2);
    }
  }

  @Test
  void tendingThatFailsIsLoggedAndFailsNothingElse() throws IOException {
    List<String> logged = new ArrayList<>();
    Logger logger = Logger.getLogger(MaintenanceScheduler.class.getName());
    logger.setFilter(record -> !logged.add(record.getMessage()));
    try (Transport writer = EmbeddedStore.open(folder, true, settings)) {
      Requests.setup(writer);
      Files.createFile(folder.resolve("objects"));
      now = now.plus(Duration.ofHours(1));
    } finally {
      logger.setFilter(null);
    }
    assertThat(logged).singleElement().asString().startsWith("Every write is stored");
    Files.delete(folder.resolve("objects"));
    try (Transport reader = EmbeddedStore.open(folder, false, settings)) {
      assertThat(Requests.status(reader).cachedBatches()).isEqualTo(1);
      Requests.assertHolds(reader, 1);
    }
  }

  @Test
  void aMissingDatabaseIsNotFoundAndNothingIsMade() throws IOException {
    Path missing = folder.resolve("missing");
    assertFails(() -> provider.open(missing, false), Kind.NOT_FOUND, missing.toString(), "setup");
    assertFails(() -> provider.open(folder, false), Kind.NOT_FOUND, folder.toString(), "setup");
    assertThat(folder).isEmptyDirectory();
    Files.createFile(missing);
    assertFails(() -> provider.open(missing, false), Kind.NOT_FOUND, missing.toString());
  }

  @Test
  void aSetupThatWasCutShortIsNoDatabaseAndCanBeRunAgain() throws IOException {
    Files.createFile(folder.resolve("catalog.sqlite"));
    assertFails(() -> provider.open(folder, false), Kind.NOT_FOUND, "setup");
    provider.open(folder, true).close();
    assertFails(() -> provider.open(folder, false), Kind.NOT_FOUND, "setup");
    try (Transport store = provider.open(folder, true)) {
      Requests.setup(store);
      Requests.assertHolds(store, 1);
    }
  }

  @Test
  void aPlaceThatHoldsSomethingElseIsRefused() throws IOException {
    Path notes = Files.writeString(folder.resolve("notes.txt"), "mine");
    assertFails(() -> provider.open(folder, true), Kind.BAD_INPUT, "other files");
    assertFails(() -> provider.open(notes, true), Kind.BAD_INPUT, "is a file");
    assertThat(folder.toFile().list()).containsOnly("notes.txt");
    assertThat(notes).hasContent("mine");

    Files.move(notes, folder.resolve(".DS_Store"));
    provider.open(folder, true).close();
    assertThat(folder.resolve("catalog.sqlite")).exists();
  }

  @Test
  void objectsWithoutTheirCatalogAreDamageAndGetNoNewOne() throws IOException {
    Files.createFile(Files.createDirectories(folder.resolve("objects/main")).resolve("a"));
    Path catalog = folder.resolve("catalog.sqlite");
    assertFails(() -> provider.open(folder, true), Kind.DAMAGED, catalog.toString());
    Files.createFile(catalog);
    assertFails(() -> provider.open(folder, true), Kind.DAMAGED, catalog.toString());
    assertFails(() -> provider.open(folder, false), Kind.DAMAGED, catalog.toString());
    assertThat(catalog).isEmptyFile();
  }
}
