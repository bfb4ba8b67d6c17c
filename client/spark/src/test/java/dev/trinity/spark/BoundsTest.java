package dev.trinity.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trinity.client.Fix;
import dev.trinity.client.Query;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.LiteralValue;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.unsafe.types.UTF8String;
import org.junit.jupiter.api.Test;

/** Pushed filters, held to their plain meaning on values at every edge. */
class BoundsTest {
  private static final List<Double> DEGREES =
      List.of(-90.0, -1.0, -0.0, 0.0, 1.0, 90.0, -180.0, 180.0, 200.0, Double.NaN);
  private static final List<Long> MICROS = List.of(-1L, 0L, 1L, Long.MIN_VALUE, Long.MAX_VALUE);
  private static final List<String> IDS = List.of("a", "b", "c", "");
  private static final List<String> OPERATORS = List.of("=", "<", "<=", ">", ">=", "<>");

  private final Random random = new Random(1);

  /** A filter, and whether it passes the record that it was made for. */
  private record Judged(Predicate filter, boolean passes) {}

  @Test
  void theQueryFindsEveryRecordThatTheFilterPasses() {
    int passed = 0;
    for (int i = 0; i < 10_000; i++) {
      long nanos = random.nextInt(4000) - 2000L;
      Fix fix =
          new Fix(
              any(IDS.subList(0, 3)),
              any(DEGREES.subList(0, 6)),
              any(DEGREES.subList(0, 8)),
              Instant.EPOCH.plusNanos(nanos));
      Judged judged = filter(fix, Math.floorDiv(nanos, 1000), 3);
      if (judged.passes) {
        passed++;
        Optional<Query> query = Bounds.of(judged.filter).query();
        assertThat(query.map(each -> each.matches(fix))).as("%s", judged).contains(true);
      }
    }
    assertThat(passed).isGreaterThan(2_000);
  }

  @Test
  void eachColumnNarrowsTheQuery() {
    Fix fix = new Fix("a", 10, 20, Instant.EPOCH);
    for (Predicate filter :
        List.of(
            compare("lat", ">", 11.0),
            compare("lon", "<=", 19.0),
            compare("time", "=", 1L),
            compare("id", "IN", UTF8String.fromString("b")))) {
      assertThat(Bounds.of(filter).query().orElseThrow().matches(fix)).as("%s", filter).isFalse();
    }
  }

  private Judged filter(Fix fix, long micros, int depth) {
    int choice = random.nextInt(depth == 0 ? 4 : 9);
    if (choice >= 4) {
      Judged left = filter(fix, micros, depth - 1);
      Judged right = filter(fix, micros, depth - 1);
      Expression[] both = {left.filter, right.filter};
      return switch (choice) {
        case 4 -> new Judged(new Predicate("NOT", new Expression[] {left.filter}), !left.passes);
        case 5, 6 -> new Judged(new Predicate("AND", both), left.passes && right.passes);
        default -> new Judged(new Predicate("OR", both), left.passes || right.passes);
      };
    }
    double degrees = any(DEGREES);
    long time = any(MICROS);
    String id = any(IDS);
    return switch (choice) {
      case 0 -> judge("lat", degrees, Double.compare(fix.lat(), degrees + 0.0));
      case 1 -> judge("lon", degrees, Double.compare(fix.lon(), degrees + 0.0));
      case 2 -> judge("time", time, Long.compare(micros, time));
      default -> judge("id", UTF8String.fromString(id), fix.id().compareTo(id));
    };
  }

  private Judged judge(String column, Object value, int order) {
    String operator = any(OPERATORS);
    return new Judged(
        compare(column, operator, value),
        operator.contains(order < 0 ? "<" : order > 0 ? ">" : "="));
  }

  private static Predicate compare(String column, String operator, Object value) {
    return new Predicate(
        operator,
        new Expression[] {
          Expressions.column(column), new LiteralValue<>(value, ColumnRole.named(column).type())
        });
  }

  private <T> T any(List<T> values) {
    return values.get(random.nextInt(values.size()));
  }
}
