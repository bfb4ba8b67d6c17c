package dev.trinity.wire;

import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's base64, a kilobyte at a call. The JVM switches to vector instructions only once it has
 * been called often, which a few hundred calls of megabytes each never are.
 */
final class Base64Pieces {
  private static final int PLAIN = 3 * 256;
  private static final int CODED = 4 * 256;

  private Base64Pieces() {}

  /** Encodes the first bytes of one array into another, which has room from {@code at} on. */
  static void encode(byte[] data, int length, byte[] text, int at) {
    Base64.Encoder encoder = Base64.getEncoder();
    int from = 0;
    int to = at;
    if (length > PLAIN) {
      byte[] plain = new byte[PLAIN];
      byte[] coded = new byte[CODED];
      for (; length - from > PLAIN; from += PLAIN, to += CODED) {
        System.arraycopy(data, from, plain, 0, PLAIN);
        encoder.encode(plain, coded);
        System.arraycopy(coded, 0, text, to, CODED);
      }
    }
    byte[] last = encoder.encode(Arrays.copyOfRange(data, from, length));
    System.arraycopy(last, 0, text, to, last.length);
  }

  /** Decodes a range, or returns null if it is not base64. */
  static byte @Nullable [] decode(byte[] text, int from, int to) {
    Base64.Decoder decoder = Base64.getDecoder();
    int pieces = Math.max(0, to - from - 1) / CODED;
    try {
      byte[] last = decoder.decode(Arrays.copyOfRange(text, from + pieces * CODED, to));
      if (pieces == 0) {
        return last;
      }
      byte[] data = new byte[pieces * PLAIN + last.length];
      byte[] plain = new byte[PLAIN];
      byte[] coded = new byte[CODED];
      for (int piece = 0; piece < pieces; piece++) {
        System.arraycopy(text, from + piece * CODED, coded, 0, CODED);
        if (decoder.decode(coded, plain) != PLAIN) {
          return null;
        }
        System.arraycopy(plain, 0, data, piece * PLAIN, PLAIN);
      }
      System.arraycopy(last, 0, data, pieces * PLAIN, last.length);
      return data;
    } catch (IllegalArgumentException notBase64) {
      return null;
    }
  }
}
