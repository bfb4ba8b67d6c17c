package dev.trinity.spark;

import java.time.Instant;
import java.util.Locale;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** What a column stands for, which its name decides, in any case of letters. */
enum ColumnRole {
  ID,
  LAT,
  LON,
  TIME,
  /** All attributes, as a map. */
  ATTRIBUTES,
  /** Any other name: the one attribute of that name. */
  ATTRIBUTE;

  /** The columns of a table that is given no schema. */
  static final StructType SCHEMA =
      new StructType()
          .add("id", ID.type(), false)
          .add("lat", LAT.type(), false)
          .add("lon", LON.type(), false)
          .add("time", TIME.type(), false)
          .add("attributes", ATTRIBUTES.type());

  private static final long MICROS_PER_SECOND = 1_000_000;

  static ColumnRole named(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "id" -> ID;
      case "lat" -> LAT;
      case "lon" -> LON;
      case "time" -> TIME;
      case "attributes" -> ATTRIBUTES;
      default -> ATTRIBUTE;
    };
  }

  /** Returns the type in which this column is read. */
  DataType type() {
    return switch (this) {
      case ID, ATTRIBUTE -> DataTypes.StringType;
      case LAT, LON -> DataTypes.DoubleType;
      case TIME -> DataTypes.TimestampType;
      case ATTRIBUTES -> DataTypes.createMapType(DataTypes.StringType, DataTypes.StringType);
    };
  }

  /** Returns an instant as Spark keeps it: the epoch microsecond that it lies in. */
  static long micros(Instant time) {
    return time.getEpochSecond() * MICROS_PER_SECOND + time.getNano() / 1000;
  }

  /** Returns the start of an epoch microsecond. */
  static Instant instant(long micros) {
    return Instant.ofEpochSecond(
        Math.floorDiv(micros, MICROS_PER_SECOND), Math.floorMod(micros, MICROS_PER_SECOND) * 1000);
  }
}
