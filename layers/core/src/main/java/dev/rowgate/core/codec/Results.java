package dev.rowgate.core.codec;

import com.mysql.cj.MysqlType;
import com.mysql.cj.result.Field;
import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.catalog.ColumnType;
import dev.rowgate.core.db.Session;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Feeds a JDBC result to a sink, typed by what the server says that it sent. */
public final class Results {
    private Results() {}

    /** For a statement whose columns are not known beforehand. A repeated name gets a number, so none is lost. */
    public static Session.ResultReader into(RowSink sink) {
        return result -> {
            List<Column> columns = new ArrayList<>();
            Set<String> taken = new HashSet<>();
            List<Field> fields = fields(result);
            Set<String> labels = fields.stream().map(Field::getName).collect(Collectors.toSet());
            for (Field field : fields) {
                String name = field.getName();
                for (int n = 2; !taken.add(name); n++) {
                    String numbered = field.getName() + "_" + n;
                    name = labels.contains(numbered) ? name : numbered;
                }
                columns.add(
                        new Column(name, typeOf(field), field.isNotNull() ? Set.of() : Set.of(Column.Trait.NULLABLE)));
            }
            return feed(result, columns, sink);
        };
    }

    /** For columns of the catalog, which may be a moment older than the table. */
    public static Session.ResultReader into(RowSink sink, List<Column> selected) {
        return result -> {
            List<Field> fields = fields(result);
            List<Column> columns = new ArrayList<>();
            for (Column column : selected) {
                ColumnType sent = typeOf(fields.get(columns.size()));
                columns.add(travelsAs(column.type(), sent) ? column : new Column(column.name(), sent, column.traits()));
            }
            return feed(result, columns, sink);
        };
    }

    private static boolean travelsAs(ColumnType declared, ColumnType sent) {
        return sent.kind()
                == switch (declared.kind()) {
                    case FLOAT -> ColumnType.Kind.DOUBLE;
                    case ENUM, SET -> ColumnType.Kind.TEXT;
                    // The server does not always pass on the width that marks a boolean.
                    case BOOLEAN, INTEGER ->
                        sent.kind() == ColumnType.Kind.BOOLEAN ? sent.kind() : ColumnType.Kind.INTEGER;
                    default -> declared.kind();
                };
    }

    private static long feed(ResultSet result, List<Column> columns, RowSink sink) throws SQLException {
        sink.start(columns);
        byte[][] cells = new byte[columns.size()][];
        long count = 0;
        while (result.next()) {
            for (int i = 0; i < cells.length; i++) {
                cells[i] = result.getBytes(i + 1);
            }
            sink.row(cells);
            count++;
        }
        return count;
    }

    private static List<Field> fields(ResultSet result) throws SQLException {
        return List.of(((com.mysql.cj.jdbc.result.ResultSetMetaData) result.getMetaData()).getFields());
    }

    private static ColumnType typeOf(Field field) {
        MysqlType type = field.getMysqlType();
        // This is how the driver marks TINYINT(1).
        boolean truthValue = type == MysqlType.BIT && field.getMysqlTypeId() == MysqlType.FIELD_TYPE_TINY;
        String declaration = truthValue ? "tinyint(1)" : type.getName().toLowerCase(Locale.ROOT);
        return ColumnType.of(declaration, field.getLength(), field.getDecimals(), 0);
    }
}
