package dev.trinity.benchmark;

import dev.trinity.client.Fix;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The plaintext index: SQLite in process, with a 3-D R*Tree, an index on id, a cache that holds the
 * whole file, and a sync on every commit. The tree's time axis is scaled as Trinity's grid is.
 */
final class PlainSqlite implements Contender.Writable {
  private static final double DEGREES_PER_SECOND = 10 / 111_320.0 / 300;
  private static final int FIXED_COLUMNS = 5;
  private static final int LOAD_BATCH = 1000;

  private final Path folder;
  private final List<String> names;
  private final Connection connection;
  private final PreparedStatement insertRow;
  private final PreparedStatement insertBox;
  private final PreparedStatement deleteRow;
  private final PreparedStatement deleteBox;
  private final PreparedStatement byBox;
  private final PreparedStatement byId;
  private long nextRow;

  PlainSqlite(Path folder, List<String> names, List<Fix> records) {
    this.folder = folder;
    this.names = names;
    String attributes =
        IntStream.range(0, names.size())
            .mapToObj(i -> ", a" + i + " TEXT")
            .collect(Collectors.joining());
    try {
      connection =
          DriverManager.getConnection(
              "jdbc:sqlite:" + folder.resolve("plain.sqlite") + "?jdbc.get_generated_keys=false");
      execute(
          "PRAGMA journal_mode = WAL", "PRAGMA synchronous = FULL", "PRAGMA cache_size = -1000000");
      execute(
          "CREATE TABLE records (id TEXT, lat REAL, lon REAL, second INTEGER, nano INTEGER"
              + attributes
              + ")",
          "CREATE VIRTUAL TABLE boxes USING rtree(record, x0, x1, y0, y1, t0, t1)");
      String columns =
          IntStream.range(0, names.size()).mapToObj(i -> ", a" + i).collect(Collectors.joining());
      insertRow =
          connection.prepareStatement(
              "INSERT INTO records (id, lat, lon, second, nano"
                  + columns
                  + ", rowid) VALUES (?"
                  + ", ?".repeat(FIXED_COLUMNS + names.size())
                  + ")");
      insertBox =
          connection.prepareStatement("INSERT INTO boxes VALUES (?1, ?2, ?2, ?3, ?3, ?4, ?4)");
      deleteRow =
          connection.prepareStatement(
              "DELETE FROM records WHERE id = ? AND lat = ? AND lon = ? AND second = ? AND nano = ?"
                  + " RETURNING rowid");
      deleteBox = connection.prepareStatement("DELETE FROM boxes WHERE record = ?");
      byBox =
          connection.prepareStatement(
              """
              SELECT records.* FROM boxes CROSS JOIN records ON records.rowid = record
              WHERE x1 >= ?1 AND y1 >= ?2 AND x0 <= ?3 AND y0 <= ?4 AND t1 >= ?9 AND t0 <= ?10
              AND lon >= ?1 AND lat >= ?2 AND lon <= ?3 AND lat <= ?4
              AND (second, nano) >= (?5, ?6) AND (second, nano) < (?7, ?8)
              """);
      byId = connection.prepareStatement("SELECT * FROM records WHERE id = ?");
      connection.setAutoCommit(false);
      for (Fix record : records) {
        queue(record);
        if (nextRow % LOAD_BATCH == 0) {
          flush();
        }
      }
      flush();
      execute("CREATE INDEX by_id ON records (id)");
      connection.setAutoCommit(true);
      execute("PRAGMA wal_checkpoint(TRUNCATE)");
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public String name() {
    return "SQLite";
  }

  @Override
  public Supplier<List<Fix>> search(Question question) {
    List<PlainRow> rows = new ArrayList<>();
    try (ResultSet result = bind(question).executeQuery()) {
      while (result.next()) {
        String[] values = new String[names.size()];
        for (int i = 0; i < values.length; i++) {
          values[i] = result.getString(FIXED_COLUMNS + 1 + i);
        }
        rows.add(
            new PlainRow(
                result.getString(1),
                result.getDouble(2),
                result.getDouble(3),
                Instant.ofEpochSecond(result.getLong(4), result.getInt(5)),
                values));
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    return () -> rows.stream().map(row -> row.toFix(names)).toList();
  }

  @Override
  public long bytes() {
    return Scratch.bytes(folder);
  }

  @Override
  public void add(Fix record) {
    inTransaction(
        () -> {
          queue(record);
          flush();
        });
  }

  @Override
  public void delete(Fix record) {
    inTransaction(
        () -> {
          bindFixed(deleteRow, record);
          try (ResultSet deleted = deleteRow.executeQuery()) {
            while (deleted.next()) {
              deleteBox.setLong(1, deleted.getLong(1));
              deleteBox.execute();
            }
          }
        });
  }

  @Override
  public void settle() {
    run(() -> execute("PRAGMA wal_checkpoint(TRUNCATE)"));
  }

  @Override
  public void close() {
    run(connection::close);
    Scratch.delete(folder);
  }

  @FunctionalInterface
  private interface Sql {
    void run() throws SQLException;
  }

  private PreparedStatement bind(Question question) throws SQLException {
    if (question.id() != null) {
      byId.setString(1, question.id());
      return byId;
    }
    byBox.setDouble(1, question.west());
    byBox.setDouble(2, question.south());
    byBox.setDouble(3, question.east());
    byBox.setDouble(4, question.north());
    bindTime(byBox, 5, question.from());
    bindTime(byBox, 7, question.to());
    byBox.setDouble(9, axis(question.from()));
    byBox.setDouble(10, axis(question.to()));
    return byBox;
  }

  private void flush() throws SQLException {
    insertRow.executeBatch();
    insertBox.executeBatch();
  }

  private void queue(Fix record) throws SQLException {
    bindFixed(insertRow, record);
    for (int i = 0; i < names.size(); i++) {
      insertRow.setString(FIXED_COLUMNS + 1 + i, record.attributes().get(names.get(i)));
    }
    insertRow.setLong(FIXED_COLUMNS + 1 + names.size(), ++nextRow);
    insertRow.addBatch();
    insertBox.setLong(1, nextRow);
    insertBox.setDouble(2, record.lon());
    insertBox.setDouble(3, record.lat());
    insertBox.setDouble(4, axis(record.time()));
    insertBox.addBatch();
  }

  private static void bindFixed(PreparedStatement statement, Fix record) throws SQLException {
    statement.setString(1, record.id());
    statement.setDouble(2, record.lat());
    statement.setDouble(3, record.lon());
    bindTime(statement, 4, record.time());
  }

  private static void bindTime(PreparedStatement statement, int at, Instant time)
      throws SQLException {
    statement.setLong(at, time.getEpochSecond());
    statement.setInt(at + 1, time.getNano());
  }

  static double axis(Instant time) {
    return (double) time.getEpochSecond() * DEGREES_PER_SECOND;
  }

  private void inTransaction(Sql work) {
    run(
        () -> {
          connection.setAutoCommit(false);
          work.run();
          connection.setAutoCommit(true);
        });
  }

  private static void run(Sql work) {
    try {
      work.run();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private void execute(String... commands) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (String command : commands) {
        statement.execute(command);
      }
    }
  }
}
