package dev.trinity.spark;

import java.util.Map;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The data source {@code trinity}. */
public final class TrinitySource implements TableProvider, DataSourceRegister {
  /** Spark calls this. */
  public TrinitySource() {}

  @Override
  public String shortName() {
    return "trinity";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return ColumnRole.SCHEMA;
  }

  /** A reader may name attributes as columns, and a writer's other columns become attributes. */
  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    return new RecordTable(Options.parse(new CaseInsensitiveStringMap(options)), schema);
  }
}
