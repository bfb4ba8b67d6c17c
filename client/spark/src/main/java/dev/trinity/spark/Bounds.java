package dev.trinity.spark;

import dev.trinity.client.Fix;
import dev.trinity.client.Query;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.Literal;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A box, a period and some ids that hold every row which a filter passes. They may hold more, since
 * Spark applies the filter again.
 *
 * @param micros epoch microseconds
 * @param ids null for any
 */
record Bounds(Range<Double> lat, Range<Double> lon, Range<Long> micros, @Nullable Set<String> ids) {
  static final Bounds ALL =
      new Bounds(
          new Range<>(-90.0, 90.0),
          new Range<>(-180.0, 180.0),
          new Range<>(ColumnRole.micros(Fix.MIN_TIME), ColumnRole.micros(Fix.MAX_TIME)),
          null);

  /** The values from {@code least} to {@code most}, both included. */
  record Range<T extends Comparable<T>>(T least, T most) {
    Range<T> and(Range<T> other) {
      return new Range<>(max(least, other.least), min(most, other.most));
    }

    Range<T> or(Range<T> other) {
      return new Range<>(min(least, other.least), max(most, other.most));
    }

    /** Returns the part of this range that can stand on the left of an operator and a value. */
    Range<T> where(String operator, T value) {
      return and(
          new Range<>(
              operator.startsWith(">") || operator.equals("=") ? value : least,
              operator.startsWith("<") || operator.equals("=") ? value : most));
    }

    boolean isEmpty() {
      return least.compareTo(most) > 0;
    }

    private T min(T one, T other) {
      return one.compareTo(other) <= 0 ? one : other;
    }

    private T max(T one, T other) {
      return one.compareTo(other) >= 0 ? one : other;
    }
  }

  /** Returns the bounds of a filter, which are {@link #ALL} if it is not understood. */
  static Bounds of(Expression filter) {
    if (!(filter instanceof Predicate predicate)) {
      return ALL;
    }
    Expression[] sides = predicate.children();
    return switch (predicate.name()) {
      case "AND" -> of(sides[0]).and(of(sides[1]));
      case "OR" -> of(sides[0]).or(of(sides[1]));
      case "IN" -> anyOf(sides);
      case "=", "<=>" -> comparison(sides[0], "=", sides[1]);
      case "<", "<=", ">", ">=" -> comparison(sides[0], predicate.name(), sides[1]);
      default -> ALL;
    };
  }

  Bounds and(Bounds other) {
    Set<String> both = ids == null ? other.ids : ids;
    if (ids != null && other.ids != null) {
      both = new HashSet<>(ids);
      both.retainAll(other.ids);
    }
    return new Bounds(lat.and(other.lat), lon.and(other.lon), micros.and(other.micros), both);
  }

  /** Returns the query for what is within these bounds, unless nothing can be. */
  Optional<Query> query() {
    if (lat.isEmpty() || lon.isEmpty() || micros.isEmpty() || (ids != null && ids.isEmpty())) {
      return Optional.empty();
    }
    Query query =
        Query.box(lon.least, lat.least, lon.most, lat.most)
            .during(ColumnRole.instant(micros.least), ColumnRole.instant(micros.most + 1));
    return Optional.of(ids == null ? query : query.withIds(ids));
  }

  private Bounds or(Bounds other) {
    Set<String> either = null;
    if (ids != null && other.ids != null) {
      either = new HashSet<>(ids);
      either.addAll(other.ids);
    }
    return new Bounds(lat.or(other.lat), lon.or(other.lon), micros.or(other.micros), either);
  }

  /** Takes a column and then its values. Halving keeps a long list from taking quadratic time. */
  private static Bounds anyOf(Expression[] sides) {
    return sides.length < 2 ? ALL : anyOf(sides, 1, sides.length);
  }

  private static Bounds anyOf(Expression[] sides, int from, int to) {
    int middle = (from + to) / 2;
    return to - from == 1
        ? comparison(sides[0], "=", sides[from])
        : anyOf(sides, from, middle).or(anyOf(sides, middle, to));
  }

  private static Bounds comparison(Expression left, String operator, Expression right) {
    if (!(left instanceof NamedReference name && right instanceof Literal<?> literal)) {
      return ALL;
    }
    ColumnRole column = ColumnRole.named(name.fieldNames()[0]);
    Object value = literal.value();
    if (value == null || !literal.dataType().equals(column.type())) {
      return ALL;
    }
    return switch (column) {
      // Spark too puts NaN above every number. Adding 0 makes -0.0 the 0.0 that it equals there.
      case LAT ->
          new Bounds(ALL.lat.where(operator, (Double) value + 0.0), ALL.lon, ALL.micros, null);
      case LON ->
          new Bounds(ALL.lat, ALL.lon.where(operator, (Double) value + 0.0), ALL.micros, null);
      case TIME -> new Bounds(ALL.lat, ALL.lon, ALL.micros.where(operator, (Long) value), null);
      case ID -> operator.equals("=") ? ofId(value.toString()) : ALL;
      case ATTRIBUTES, ATTRIBUTE -> ALL;
    };
  }

  private static Bounds ofId(String id) {
    return new Bounds(ALL.lat, ALL.lon, ALL.micros, id.isEmpty() ? Set.of() : Set.of(id));
  }
}
