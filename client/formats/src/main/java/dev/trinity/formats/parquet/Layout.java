package dev.trinity.formats.parquet;

import static java.util.Comparator.comparing;

import dev.trinity.formats.row.BadRow;
import dev.trinity.formats.row.InputLimits;
import dev.trinity.formats.row.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * Lays a file's fields out as a flat row of text. The geometry comes first, as in GeoJSON. A
 * struct's members become columns such as {@code gps.fix}, except that those of {@code attributes}
 * keep their own names.
 */
final class Layout {
  /** Where pandas saves row numbers, which are no part of the data. */
  private static final Pattern ROW_NUMBERS = Pattern.compile("__index_level_\\d+__");

  /** Gives a column's text from the group that holds it, or null if it has no value there. */
  private interface Cell extends Function<Group, @Nullable String> {}

  private final List<String> names = new ArrayList<>();
  private final List<Cell> cells = new ArrayList<>();
  private final boolean startsWithGeometry;

  /**
   * Chooses the columns.
   *
   * @param position the column of points, or null if positions come from plain columns
   */
  Layout(Field root, Geometries geometries, @Nullable Field position) {
    startsWithGeometry = position != null;
    if (position != null) {
      add(ExportNames.GEOMETRY, ifPresent(position, row -> geometries.point(position, row)));
    }
    List<Field> fields = new ArrayList<>(root.children());
    fields.remove(position);
    fields.removeIf(
        field ->
            geometries.isBounds(field)
                || (isInteger(field) && ROW_NUMBERS.matcher(field.name()).matches()));
    if (position != null) {
      // In an export's order, these two are taken as id and time however the others are named. An
      // export's ids are text, so a number named id, perhaps a row number, gets no such favour.
      fields.sort(
          comparing((Field field) -> !isTextId(field))
              .thenComparing(field -> !field.name().equals(ExportNames.TIME)));
    }
    Field time = named(ExportNames.TIME, fields);
    Field nanos = named(ExportNames.EXTRA_NANOS, fields);
    boolean splitTime =
        time != null && ParquetCells.isTimestamp(time) && nanos != null && isInteger(nanos);
    for (Field field : fields) {
      if (splitTime && nanos != null && field.equals(time)) {
        add(field.name(), ifPresent(field, row -> joinedTime(field, nanos, row)));
      } else if (geometries.isGeometry(field) && field.element().getType() == Type.BYTE_ARRAY) {
        add(field.name(), ifPresent(field, row -> geometries.shape(field, row).toText()));
      } else if (!(splitTime && field.equals(nanos))) {
        flatten(ExportNames.attributeOf(field.name()), field, row -> row);
      }
    }
  }

  List<String> names() {
    return names;
  }

  boolean startsWithGeometry() {
    return startsWithGeometry;
  }

  /**
   * Fills in a row's text.
   *
   * @throws BadRow for the first value that cannot be read, after filling in all the others
   */
  void fill(Row row, Group values) {
    BadRow first = null;
    for (int i = 0; i < cells.size(); i++) {
      try {
        row.values()[i] = cells.get(i).apply(values);
      } catch (BadRow e) {
        first = first == null ? e.in(names.get(i)) : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }

  private void flatten(String name, Field field, Function<Group, @Nullable Group> toParent) {
    if (field.isStruct()) {
      Function<Group, @Nullable Group> toStruct =
          row -> {
            Group parent = toParent.apply(row);
            return parent != null && has(parent, field) ? parent.getGroup(field.index(), 0) : null;
          };
      String prefix = name.equals("attributes") ? "" : name + ".";
      field.children().forEach(child -> flatten(prefix + child.name(), child, toStruct));
      return;
    }
    boolean nested = field.isRepeated() || !field.children().isEmpty();
    add(
        name,
        row -> {
          Group parent = toParent.apply(row);
          if (parent == null || !has(parent, field)) {
            return null;
          }
          return nested
              ? NestedCells.json(field, parent).toString()
              : ParquetCells.text(field, parent, 0);
        });
  }

  private void add(String name, Cell cell) {
    names.add(name.isEmpty() ? "column_" + (names.size() + 1) : name);
    cells.add(cell);
    InputLimits.checkColumns(names.size());
  }

  private static String joinedTime(Field time, Field nanos, Group row) {
    long extra = has(row, nanos) ? Long.parseLong(row.getValueToString(nanos.index(), 0)) : 0;
    return ParquetCells.timestamp(time, row.getLong(time.index(), 0), extra);
  }

  private static Cell ifPresent(Field field, Cell cell) {
    return row -> has(row, field) ? cell.apply(row) : null;
  }

  private static boolean has(Group parent, Field field) {
    return parent.getFieldRepetitionCount(field.index()) > 0;
  }

  private static boolean isTextId(Field field) {
    return field.name().equals(ExportNames.ID) && field.element().getType() == Type.BYTE_ARRAY;
  }

  private static boolean isInteger(Field field) {
    return field.element().getType() == Type.INT32 || field.element().getType() == Type.INT64;
  }

  private static @Nullable Field named(String name, List<Field> fields) {
    return fields.stream().filter(field -> field.name().equals(name)).findFirst().orElse(null);
  }
}
