package dev.trinity.client;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;

/**
 * Spells a number as an id or an attribute. Those are text, and records are compared by it. So
 * every reader of typed data uses this one spelling, and the same row is the same record whichever
 * way it came in: {@code 175.0} is {@code 175}, and {@code 2.44670316E8} is {@code 244670316}.
 */
public final class NumberText {
  /** A number that would need more zeros than this keeps its exponent. */
  private static final int MOST_ZEROS = 40;

  private NumberText() {}

  /** Returns the shortest decimal that reads back as the same double. */
  public static String of(double value) {
    return plain(NumberOutput.toString(value, true));
  }

  /** Returns the shortest decimal that reads back as the same float. */
  public static String of(float value) {
    return plain(NumberOutput.toString(value, true));
  }

  /** Returns a decimal with all the digits of its scale. */
  public static String of(BigDecimal value) {
    return Math.abs((long) value.scale()) > MOST_ZEROS ? value.toString() : value.toPlainString();
  }

  private static String plain(String number) {
    if (number.indexOf('E') >= 0) {
      return of(new BigDecimal(number).stripTrailingZeros());
    }
    return number.endsWith(".0") ? number.substring(0, number.length() - 2) : number;
  }
}
