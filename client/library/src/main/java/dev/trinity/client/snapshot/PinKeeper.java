package dev.trinity.client.snapshot;

import dev.trinity.error.TrinityException;
import dev.trinity.wire.SignedHead;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Keeps a client's pin in memory, and in its file if it has one. Not thread-safe. */
final class PinKeeper {
  private final Trust trust;
  private @Nullable Pin pin;
  private boolean fileHasFailed;

  /** One write to the pin file. */
  @FunctionalInterface
  private interface Saving {
    void to(PinFile file) throws IOException;
  }

  PinKeeper(Trust trust, @Nullable Pin start) {
    this.trust = trust;
    this.pin = start;
  }

  /** Returns the pin, or null if no signed head has been accepted. */
  @Nullable Pin pin() {
    return pin;
  }

  /** Returns whether this is the pinned head, or there is neither. */
  boolean isAt(@Nullable SignedHead head) {
    return pin == null ? head == null : head != null && pin.head().hash().equals(head.hash());
  }

  /** Pins a view's head. The file keeps a later one, if another process has stored that. */
  void advanceTo(View view) {
    if (isAt(view.head())) {
      return;
    }
    Pin next = Pin.of(view);
    if (next == null) {
      replaceWith(view);
    } else {
      pin = next;
      save(file -> file.advance(next));
    }
  }

  /** Pins a view's head whatever was pinned before, as after a setup or a restore. */
  void replaceWith(View view) {
    pin = Pin.of(view);
    save(file -> file.replace(pin));
  }

  /** The state is accepted, and a write may be committed, so a failure must not fail the call. */
  private void save(Saving saving) {
    PinFile file = trust.pinFile();
    try {
      if (file != null) {
        saving.to(file);
      }
    } catch (IOException | TrinityException e) {
      if (!fileHasFailed) {
        trust
            .notices()
            .accept(
                "Cannot update the pin file ("
                    + e.getMessage()
                    + "). The next run will not notice if the server goes back to an older state.");
      }
      fileHasFailed = true;
    }
  }
}
