package dev.trinity.spark;

import dev.trinity.client.Fix;
import dev.trinity.client.NumberText;
import dev.trinity.error.TrinityException.Kind;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.unsafe.types.UTF8String;

/** Makes records of the rows that are written. An attribute that is null or NaN is left out. */
final class RowDecoder {
  private final StructField[] fields;
  private final int id;
  private final int lat;
  private final int lon;
  private final int time;
  private final List<Integer> attributeColumns = new ArrayList<>();

  /** Refuses a schema whose rows cannot be records. */
  RowDecoder(StructType schema) {
    fields = schema.fields();
    Map<ColumnRole, Integer> places = new EnumMap<>(ColumnRole.class);
    for (int i = 0; i < fields.length; i++) {
      ColumnRole column = ColumnRole.named(fields[i].name());
      if (!accepts(column, fields[i].dataType())) {
        throw Kind.BAD_INPUT.because(
            "The column %s is %s. Cast it to %s."
                .formatted(fields[i].name(), fields[i].dataType().sql(), column.type().sql()));
      }
      if (column == ColumnRole.ATTRIBUTE || column == ColumnRole.ATTRIBUTES) {
        attributeColumns.add(i);
      } else if (places.put(column, i) != null) {
        throw Kind.BAD_INPUT.because("There are two columns " + fields[i].name() + ". Drop one.");
      }
    }
    id = place(places, ColumnRole.ID);
    lat = place(places, ColumnRole.LAT);
    lon = place(places, ColumnRole.LON);
    time = place(places, ColumnRole.TIME);
  }

  /** Returns the name of the time column, as the schema spells it. */
  String timeColumn() {
    return fields[time].name();
  }

  Fix decode(InternalRow row) {
    return new Fix(
        text(row, present(row, id)),
        degrees(row, present(row, lat)),
        degrees(row, present(row, lon)),
        ColumnRole.instant(row.getLong(present(row, time))),
        attributes(row));
  }

  private Map<String, String> attributes(InternalRow row) {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int column : attributeColumns) {
      if (isAbsent(row, column)) {
        continue;
      }
      if (fields[column].dataType() instanceof MapType) {
        MapData map = row.getMap(column);
        for (int i = 0; i < map.numElements(); i++) {
          if (!map.valueArray().isNullAt(i)) {
            put(
                attributes,
                text(map.keyArray().getUTF8String(i)),
                text(map.valueArray().getUTF8String(i)));
          }
        }
      } else {
        put(attributes, fields[column].name(), text(row, column));
      }
    }
    return attributes;
  }

  private static void put(Map<String, String> attributes, String name, String value) {
    String before = attributes.put(name, value);
    if (before != null && !before.equals(value)) {
      throw Kind.BAD_INPUT.because(
          "A row has two values for the attribute " + name + ". Rename or drop one of them.");
    }
  }

  private int present(InternalRow row, int column) {
    if (isAbsent(row, column)) {
      throw Kind.BAD_INPUT.because(
          "A row's "
              + fields[column].name()
              + " is null or NaN. Filter such rows out, or fill them in.");
    }
    return column;
  }

  /** NaN is how pandas, and the files that it writes, say "no value". */
  private boolean isAbsent(InternalRow row, int column) {
    DataType type = fields[column].dataType();
    return row.isNullAt(column)
        || (type instanceof DoubleType && Double.isNaN(row.getDouble(column)))
        || (type instanceof FloatType && Float.isNaN(row.getFloat(column)));
  }

  /** Other numbers count as the decimal that they print as, so the float 52.1 stays 52.1. */
  private double degrees(InternalRow row, int column) {
    return fields[column].dataType() instanceof DoubleType
        ? row.getDouble(column)
        : Double.parseDouble(text(row, column));
  }

  private String text(InternalRow row, int column) {
    DataType type = fields[column].dataType();
    Object value = row.get(column, type);
    if (value instanceof UTF8String string) {
      return text(string);
    } else if (value instanceof Decimal decimal) {
      return NumberText.of(decimal.toJavaBigDecimal());
    } else if (value instanceof Double number) {
      return NumberText.of(number);
    } else if (value instanceof Float number) {
      return NumberText.of(number);
    } else if (type instanceof TimestampType) {
      return ColumnRole.instant((Long) value).toString();
    } else if (type instanceof DateType) {
      return LocalDate.ofEpochDay((Integer) value).toString();
    }
    return value.toString();
  }

  private static String text(UTF8String string) {
    if (!string.isValid()) {
      throw Kind.BAD_INPUT.because(
          "A row holds text that is not UTF-8. Decode it properly, or apply make_valid_utf8.");
    }
    return string.toString();
  }

  private static boolean accepts(ColumnRole column, DataType type) {
    return switch (column) {
      case LAT, LON -> type instanceof NumericType;
      case TIME, ATTRIBUTES -> type.sameType(column.type());
      case ID, ATTRIBUTE ->
          type instanceof StringType
              || type instanceof NumericType
              || type instanceof BooleanType
              || type instanceof DateType
              || type instanceof TimestampType;
    };
  }

  private static int place(Map<ColumnRole, Integer> places, ColumnRole column) {
    Integer place = places.get(column);
    if (place == null) {
      throw Kind.BAD_INPUT.because(
          "There is no column "
              + column.name().toLowerCase(Locale.ROOT)
              + ". A record needs id, lat, lon and time: add it, or rename another.");
    }
    return place;
  }
}
