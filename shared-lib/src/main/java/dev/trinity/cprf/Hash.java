package dev.trinity.cprf;

import dev.trinity.wire.Digest;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/**
 * SHA-256 of a label byte, a 32-byte secret and a suffix whose length the label fixes. The input
 * fits one compression, and no input is a prefix of another. Not thread-safe.
 */
public final class Hash {
  /** The size of the secret and of the output. */
  public static final int BYTES = 32;

  private final byte[] input;
  private final ByteBuffer suffix;

  /** Made on first use, since a small search makes several hashes that it never applies. */
  private @Nullable MessageDigest digest;

  /** The uses of the hash. */
  public enum Use {
    /** A GGM node's child. The suffix is a digit. */
    CHILD(1, 1),
    /** A salt. The suffix is the batch nonce. */
    SALT(2, 16),
    /** Keystream for a verify token. The suffix is the position. */
    STREAM(3, 4),
    /** A child of the root of a format 2 tree. The suffix is the tree's nonce and a digit. */
    TREE(4, 17);

    private final int label;
    private final int suffixBytes;

    Use(int label, int suffixBytes) {
      this.label = label;
      this.suffixBytes = suffixBytes;
    }
  }

  /** Makes a hash for one use. */
  public Hash(Use use) {
    input = new byte[1 + BYTES + use.suffixBytes];
    input[0] = (byte) use.label;
    suffix = ByteBuffer.wrap(input, 1 + BYTES, use.suffixBytes).slice();
  }

  /** Returns the suffix, to be set with absolute puts. It holds until it is set again. */
  public ByteBuffer suffix() {
    return suffix;
  }

  /** Hashes the secret at {@code from} into {@code out} at {@code to}. The two may overlap. */
  public void apply(byte[] secret, int from, byte[] out, int to) {
    if (digest == null) {
      digest = Digest.sha256();
    }
    System.arraycopy(secret, from, input, 1, BYTES);
    digest.update(input);
    try {
      digest.digest(out, to, BYTES);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
