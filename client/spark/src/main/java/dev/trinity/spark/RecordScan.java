package dev.trinity.spark;

import dev.trinity.client.Split;
import dev.trinity.error.TrinityException.Kind;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsPushDownV2Filters;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** One read of a database, as the driver plans it: a task for each split of one search. */
final class RecordScan implements Scan, Batch {
  private final Options options;
  private final StructType columns;
  private final Bounds bounds;

  /** Kept, because Spark may ask more than once, and every answer must be of one state. */
  private @Nullable List<Split> splits;

  /** Collects the filters and the columns that a query needs. */
  static final class Builder implements SupportsPushDownV2Filters, SupportsPushDownRequiredColumns {
    private final Options options;
    private StructType columns;
    private List<Predicate> pushed = List.of();

    Builder(Options options, StructType columns) {
      for (StructField field : columns.fields()) {
        DataType type = ColumnRole.named(field.name()).type();
        if (!field.dataType().sameType(type)) {
          throw Kind.BAD_INPUT.because(
              "The column %s is read as %s, not %s. Correct the schema, and cast it afterwards."
                  .formatted(field.name(), type.sql(), field.dataType().sql()));
        }
      }
      this.options = options;
      this.columns = columns;
    }

    /** Returns them all for Spark to apply too, since bounds are not exact. */
    @Override
    public Predicate[] pushPredicates(Predicate[] filters) {
      pushed = Arrays.stream(filters).filter(each -> !Bounds.of(each).equals(Bounds.ALL)).toList();
      return filters;
    }

    @Override
    public Predicate[] pushedPredicates() {
      return pushed.toArray(Predicate[]::new);
    }

    @Override
    public void pruneColumns(StructType required) {
      columns = required;
    }

    @Override
    public Scan build() {
      return new RecordScan(
          options, columns, pushed.stream().map(Bounds::of).reduce(Bounds.ALL, Bounds::and));
    }
  }

  private record Partition(byte[] split) implements InputPartition {}

  private record Readers(Options options, StructType columns) implements PartitionReaderFactory {
    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      return new SplitReader(options, columns, Split.fromBytes(((Partition) partition).split()));
    }
  }

  private RecordScan(Options options, StructType columns, Bounds bounds) {
    this.options = options;
    this.columns = columns;
    this.bounds = bounds;
  }

  @Override
  public StructType readSchema() {
    return columns;
  }

  @Override
  public String description() {
    return "Trinity";
  }

  /** Said outright, or Spark would plan the splits, and hold their state, just to explain. */
  @Override
  public ColumnarSupportMode columnarSupportMode() {
    return ColumnarSupportMode.UNSUPPORTED;
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public synchronized InputPartition[] planInputPartitions() {
    if (splits == null) {
      splits =
          bounds.query().map(query -> HeldSearches.split(options, query, this)).orElse(List.of());
    }
    return splits.stream()
        .map(split -> new Partition(split.toBytes()))
        .toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new Readers(options, columns);
  }
}
