package dev.trinity.cli;

import dev.trinity.cli.terminal.Terminal;
import dev.trinity.client.ClientOptions;
import dev.trinity.client.Status;
import dev.trinity.client.Trinity;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = {
      "Adopt a restored backup, and make it safe to write to.",
      "Run it once after the restore and before any write. It prints the state that it"
          + " adopts, which other clients then accept in place of the newer one that they saw."
    },
    footer = "  trinity restored --db fleet.db --key fleet.key")
final class RestoredCommand implements Action {
  @Mixin DatabaseOptions database = new DatabaseOptions();

  @Override
  public void run(Terminal terminal) {
    Path pin = database.pinFile(terminal);
    DatabaseLocation location = database.location(terminal);
    // The pin would refuse a state older than the last that this machine has seen.
    ClientOptions unpinned = database.unpinnedOptions(terminal);
    GivenKeys keys = database.keys(terminal);
    Pins.replace(
        pin,
        unpinned,
        options -> {
          try (Trinity db = keys.open(location, options)) {
            Status seen = db.status();
            terminal.notice("Adopting this state. Check that it is the backup that you restored:");
            StatusText.table(db.parameters(), seen).lines().forEach(terminal::notice);
            db.markRestored(seen);
          }
        });
    terminal.notice(
        "The database is safe to write to. Repeat every delete that was made after the backup.");
  }
}
