package dev.trinity.client.snapshot;

import static java.util.Objects.requireNonNull;

import dev.trinity.error.TrinityException;
import dev.trinity.error.TrinityException.Kind;
import dev.trinity.wire.ByteReader;
import dev.trinity.wire.ByteWriter;
import dev.trinity.wire.Limits;
import dev.trinity.wire.Message;
import dev.trinity.wire.SignedHead;
import dev.trinity.wire.VerifyKey;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The newest head that a client has accepted, and the rule for accepting another. It is what stops
 * a server from showing an older state, or another history, to a client that has seen this one.
 *
 * @param key the public key that signed it
 */
record Pin(SignedHead head, VerifyKey key) implements Message {
  static Pin read(ByteReader in) {
    return new Pin(SignedHead.read(in), VerifyKey.read(in));
  }

  /** Returns the pin of a view, or null if it has no head. */
  static @Nullable Pin of(View view) {
    SignedHead head = view.head();
    return head == null ? null : new Pin(head, requireNonNull(view.epoch().header().epoch()).key());
  }

  @Override
  public void write(ByteWriter out) {
    head.write(out);
    key.write(out);
  }

  /** Returns whether this pin's generation, or else its sequence, is greater than another's. */
  boolean isAfter(Pin other) {
    SignedHead.Body mine = head.body();
    SignedHead.Body theirs = other.head.body();
    return mine.generation() != theirs.generation()
        ? mine.generation() > theirs.generation()
        : mine.sequence() > theirs.sequence();
  }

  /**
   * Fails unless a genuine head may follow this one.
   *
   * @param next null if the server shows no head
   * @param descends whether links have proved that it is this head or a descendant
   * @return what to tell the user, if it is accepted without that proof
   */
  Optional<String> admit(@Nullable Pin next, boolean descends, RootKeys keys) {
    if (next == null) {
      throw refusal("a database with no signed head, as in format 1");
    }
    SignedHead.Body pinned = head.body();
    SignedHead.Body shown = next.head.body();
    if (!shown.database().equals(pinned.database())) {
      throw refusal("another database");
    }
    // Whoever still has an old key can sign anything with it, so a key that was left stays left.
    boolean sameKey = next.key.equals(key);
    if (shown.epoch() < pinned.epoch() || (!sameKey && keys.isOlder(next.key, key))) {
      throw refusal("a head under an earlier key (epoch " + shown.epoch() + ")");
    }
    if (descends) {
      return Optional.empty();
    }
    // A head takes its generation and its sequence from its parent, which during a rotation the old
    // key can forge. Only its time is the signer's own.
    boolean signedLater = shown.time() >= pinned.time();
    if (signedLater
        && shown.generation() > pinned.generation()
        && shown.generation() > pinned.time()) {
      return Optional.of(
          "The database was restored from a backup on "
              + Instant.ofEpochMilli(shown.generation())
              + ". Writes made after that backup was taken are gone.");
    }
    if (signedLater
        && shown.generation() == pinned.generation()
        && shown.sequence() - pinned.sequence() > Limits.CHAIN_WINDOW) {
      return Optional.of(
          "The database has had more than "
              + Limits.CHAIN_WINDOW
              + " commits since this client last saw it, too many to check that its history goes on from there. Compare the head that `trinity status` prints with another client's.");
    }
    throw refusal(
        "commit "
            + shown.sequence()
            + " of "
            + Instant.ofEpochMilli(shown.time())
            + ", which does not follow from it");
  }

  private TrinityException refusal(String shown) {
    return Kind.DAMAGED.because(
        "This client has seen commit "
            + head.body().sequence()
            + " of "
            + Instant.ofEpochMilli(head.body().time())
            + ", and the server now shows "
            + shown
            + ". If a backup was restored, run `trinity restored`. If the database was replaced on purpose, delete the pin file and open it again. Otherwise do not trust this server.");
  }
}
