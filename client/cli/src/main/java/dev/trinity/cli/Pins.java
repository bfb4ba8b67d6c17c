package dev.trinity.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trinity.cli.terminal.Terminal;
import dev.trinity.client.ClientOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where the command keeps a database's pin: the newest state that it has accepted. A remote
 * database has a pin file by default. A folder has none, nor has a folder that is served on
 * loopback, since people copy folders back and forth.
 */
final class Pins {
  private static final String PIN_START = "trinity-pin:";
  private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d+){3}|\\[[0:]+1]");

  private Pins() {}

  /** Returns the pin file that a database has unless {@code --pin} names one, or null if none. */
  static @Nullable Path byDefault(DatabaseLocation location, Terminal terminal) {
    if (location.folder() != null) {
      return null;
    }
    URI url = URI.create(location.endpoint().toString());
    String host = Objects.requireNonNullElse(url.getHost(), "").toLowerCase(Locale.ROOT);
    if (host.isEmpty() || LOOPBACK.matcher(host).matches()) {
      return null;
    }
    // Two spellings of one URL share a pin. A remote URL is always https.
    String port = url.getPort() == -1 || url.getPort() == 443 ? "" : ":" + url.getPort();
    String name = host + port + url.getRawPath().replaceAll("/+$", "");
    return stateFolder(terminal).resolve("trinity/pins").resolve(URLEncoder.encode(name, UTF_8));
  }

  /** Returns options that keep the pin in a file, if there is one. */
  static ClientOptions keptIn(@Nullable Path file, ClientOptions options) {
    return file == null ? options : options.withPinFile(file);
  }

  /**
   * Runs some work with no pin, and if it succeeds, makes the head that it ended on the pin.
   *
   * @param file null if the pin is kept in memory alone
   */
  static void replace(@Nullable Path file, ClientOptions unpinned, Consumer<ClientOptions> work) {
    if (file == null) {
      work.accept(unpinned);
      return;
    }
    Path draft = file.resolveSibling(".trinity-pin-" + UUID.randomUUID());
    try {
      work.accept(unpinned.withPinFile(draft));
      if (Files.exists(draft)) {
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      } else {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      Folders.remove(draft);
    }
  }

  /** Fails if a file is there and is no pin, so that a slip cannot destroy a key or records. */
  static void requireReplaceable(Path file) {
    if (Files.exists(file)) {
      Values.require(Files.isRegularFile(file), file + " is not a file. Give --pin another name.");
      try (InputStream in = Files.newInputStream(file)) {
        Values.require(
            new String(in.readNBytes(PIN_START.length()), ISO_8859_1).equals(PIN_START),
            file + " exists and is not a pin file. Give --pin another name.");
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static Path stateFolder(Terminal terminal) {
    String state = terminal.variable("XDG_STATE_HOME");
    if (state != null && Path.of(state).isAbsolute()) {
      return Path.of(state);
    }
    String home = terminal.variable("HOME");
    return Path.of(home != null ? home : System.getProperty("user.home"), ".local", "state");
  }
}
