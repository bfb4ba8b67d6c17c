package dev.trinity.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Base64;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Base64PiecesTest {
  @Test
  void agreesWithTheJdkAtEveryLengthAcrossTwoPieces() {
    Random random = new Random(1);
    for (int length = 0; length < 3200; length++) {
      byte[] data = new byte[length];
      random.nextBytes(data);
      byte[] expected = Base64.getEncoder().encode(data);
      byte[] text = new byte[3 + expected.length];

      Base64Pieces.encode(data, data.length, text, 3);

      assertThat(Arrays.copyOfRange(text, 3, text.length)).isEqualTo(expected);
      assertThat(Base64Pieces.decode(text, 3, text.length)).isEqualTo(data);
    }
  }

  @Test
  void refusesPaddingAtTheEndOfAnInnerPiece() {
    byte[] text = ("A".repeat(2047) + "=AAAA").getBytes(US_ASCII);
    assertThat(Base64Pieces.decode(text, 0, text.length)).isNull();
  }
}
