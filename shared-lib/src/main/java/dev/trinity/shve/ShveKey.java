package dev.trinity.shve;

import dev.trinity.cprf.Cprf;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.SecretKey;
import javax.crypto.ShortBufferException;

/**
 * The master secret of SHVE: its Setup and KeyGen. Only a client has one. Thread-safe.
 *
 * <p>A term's <em>sum</em> is the XOR, over its positions that are not wildcards, of a PRF of
 * position and symbol. Its <em>key</em> is a PRF of the sum. The second step is what stops the keys
 * of two terms from combining into the key of a third, so a sum never leaves the client unsealed.
 */
public final class ShveKey {
  private static final int SUM_BYTES = TermSums.BYTES;

  private static final List<Part> CURVES = List.of(Part.SPACE_TIME, Part.PLACE, Part.TIME);

  /** By part, then by position and digit: the two halves of the first PRF. */
  private final long[][] symbols = new long[CURVES.size()][];

  private final ThreadLocal<Primitives> primitives;

  private record Primitives(Mac id, Cipher left, Cipher right, byte[] scratch) {}

  /**
   * SHVE.Setup, from four independent 256-bit keys.
   *
   * @param digitKey for the first PRF on digits, AES
   * @param idKey for the first PRF on ids, HMAC-SHA-256
   * @param leftKey for the first half of the second PRF, AES
   * @param rightKey for its second half, AES
   */
  public ShveKey(SecretKey digitKey, SecretKey idKey, SecretKey leftKey, SecretKey rightKey) {
    primitives =
        ThreadLocal.withInitial(
            () ->
                new Primitives(
                    hmac(idKey), aes(leftKey), aes(rightKey), new byte[256 * SUM_BYTES]));
    Cipher digits = aes(digitKey);
    for (Part part : CURVES) {
      int count = (2 * Part.WORD_BITS / part.digitBits()) << part.digitBits();
      byte[] inputs = new byte[count * SUM_BYTES];
      for (int i = 0; i < count; i++) {
        inputs[i * SUM_BYTES] = (byte) part.code();
        inputs[i * SUM_BYTES + 1] = (byte) (i >> part.digitBits());
        inputs[i * SUM_BYTES + 2] = (byte) (i & ((1 << part.digitBits()) - 1));
      }
      symbols[part.code()] = new long[2 * count];
      ByteBuffer.wrap(digits.update(inputs)).asLongBuffer().get(symbols[part.code()]);
    }
  }

  /** Returns HMAC-SHA-256 under a key. */
  public static Mac hmac(SecretKey key) {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(key);
      return mac;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java runtime lacks HMAC-SHA-256.", e);
    }
  }

  /** Returns the term that the records with an id satisfy, from that id's UTF-8 bytes. */
  public Term idTerm(byte[] bytes, int offset, int length) {
    Mac mac = primitives.get().id;
    mac.update(bytes, offset, length);
    ByteBuffer hash = ByteBuffer.wrap(mac.doFinal());
    return new Term(Part.ID, 1, hash.getLong(), hash.getLong());
  }

  private void putSum(Part part, int depth, long high, long low, ByteBuffer sums) {
    if (part == Part.ID) {
      sums.putLong(high).putLong(low);
      return;
    }
    long[] table = symbols[part.code()];
    long first = 0;
    long second = 0;
    for (int position = 0; position < depth; position++) {
      int at = 2 * ((position << part.digitBits()) | part.digit(high, low, position));
      first ^= table[at];
      second ^= table[at + 1];
    }
    sums.putLong(first).putLong(second);
  }

  /** Returns the sums of terms. */
  public TermSums sums(List<Term> terms) {
    ByteBuffer sums = ByteBuffer.allocate(terms.size() * SUM_BYTES);
    for (Term term : terms) {
      putSum(term.part(), term.depth(), term.high(), term.low(), sums);
    }
    return new TermSums(sums.array());
  }

  /**
   * Returns the sums of the terms of one part and depth whose digits stand at some indexes of two
   * arrays.
   */
  public TermSums sums(Part part, int depth, long[] high, long[] low, int[] indexes) {
    ByteBuffer sums = ByteBuffer.allocate(indexes.length * SUM_BYTES);
    for (int index : indexes) {
      putSum(part, depth, high[index], low[index], sums);
    }
    return new TermSums(sums.array());
  }

  /** SHVE.KeyGen: returns the keys of the terms with these sums. */
  public TermKeys keyGen(TermSums sums) {
    int count = sums.count();
    byte[] keys = new byte[count * Cprf.BYTES];
    if (count > 0) {
      Primitives own = primitives.get();
      putHalves(own.left, sums, own.scratch, keys, 0);
      putHalves(own.right, sums, own.scratch, keys, SUM_BYTES);
    }
    return new TermKeys(keys);
  }

  /** Writes one half of each term's key, at an offset within that key. */
  private static void putHalves(
      Cipher prf, TermSums sums, byte[] scratch, byte[] keys, int offset) {
    for (int from = 0; from < sums.bytes.length; from += scratch.length) {
      int length = Math.min(scratch.length, sums.bytes.length - from);
      try {
        prf.update(sums.bytes, from, length, scratch);
      } catch (ShortBufferException e) {
        throw new IllegalStateException(e);
      }
      for (int at = 0; at < length; at += SUM_BYTES) {
        System.arraycopy(scratch, at, keys, 2 * (from + at) + offset, SUM_BYTES);
      }
    }
  }

  /** AES as a PRF on single blocks, many at a call. It encrypts no message. */
  private static Cipher aes(SecretKey key) {
    try {
      Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
      cipher.init(Cipher.ENCRYPT_MODE, key);
      return cipher;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java runtime lacks AES-256.", e);
    }
  }
}
