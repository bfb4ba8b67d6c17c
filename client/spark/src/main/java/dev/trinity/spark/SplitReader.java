package dev.trinity.spark;

import dev.trinity.client.Fix;
import dev.trinity.client.Split;
import dev.trinity.client.Trinity;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayBasedMapData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** Reads one split in a task, as rows of the wanted columns. */
final class SplitReader implements PartitionReader<InternalRow> {
  private final String[] names;
  private final ColumnRole[] columns;
  private final Object[] values;
  private final InternalRow row;
  private final Trinity db;
  private final Stream<Fix> stream;
  private final Iterator<Fix> records;

  SplitReader(Options options, StructType schema, Split split) {
    names = schema.fieldNames();
    columns = Arrays.stream(names).map(ColumnRole::named).toArray(ColumnRole[]::new);
    values = new Object[names.length];
    row = new GenericInternalRow(values);
    db = options.openInTask();
    try {
      stream = db.read(split);
    } catch (RuntimeException e) {
      db.close();
      throw e;
    }
    records = stream.iterator();
  }

  @Override
  public boolean next() {
    if (!records.hasNext()) {
      return false;
    }
    Fix fix = records.next();
    for (int i = 0; i < values.length; i++) {
      values[i] =
          switch (columns[i]) {
            case ID -> UTF8String.fromString(fix.id());
            case LAT -> fix.lat();
            case LON -> fix.lon();
            case TIME -> ColumnRole.micros(fix.time());
            case ATTRIBUTES -> map(fix.attributes());
            case ATTRIBUTE -> UTF8String.fromString(fix.attributes().get(names[i]));
          };
    }
    return true;
  }

  @Override
  public InternalRow get() {
    return row;
  }

  @Override
  public void close() {
    try (db) {
      stream.close();
    }
  }

  private static MapData map(Map<String, String> attributes) {
    Object[] keys = new Object[attributes.size()];
    Object[] texts = new Object[keys.length];
    int i = 0;
    for (Map.Entry<String, String> attribute : attributes.entrySet()) {
      keys[i] = UTF8String.fromString(attribute.getKey());
      texts[i++] = UTF8String.fromString(attribute.getValue());
    }
    return new ArrayBasedMapData(new GenericArrayData(keys), new GenericArrayData(texts));
  }
}
