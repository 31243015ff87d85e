package dev.rowgate.cluster.server;

import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.model.Secret;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** One connection to one server. Values are bound; a {@link Secret} among them never appears in an error. */
public final class Session implements AutoCloseable {
    private final Address address;
    private final Connection connection;

    Session(Address address, Connection connection) {
        this.address = address;
        this.connection = connection;
    }

    public Address address() {
        return address;
    }

    public Session withPatience(Duration patience) {
        try {
            connection.setNetworkTimeout(Runnable::run, Math.toIntExact(patience.toMillis()));
            return this;
        } catch (SQLException e) {
            throw new ServerException(address, e);
        }
    }

    public void execute(String sql, Object... values) {
        query(sql, values);
    }

    public List<Row> query(String sql, Object... values) {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < values.length; i++) {
                statement.setObject(i + 1, bindable(values[i]));
            }
            return statement.execute() ? rows(statement.getResultSet()) : List.of();
        } catch (SQLException e) {
            throw new ServerException(address, e, values);
        }
    }

    public List<String> column(String sql, Object... values) {
        return query(sql, values).stream()
                .map(row -> row.values().values().iterator().next())
                .toList();
    }

    /** The first column of the first row, or empty text. */
    public String value(String sql, Object... values) {
        return column(sql, values).stream().findFirst().orElse("");
    }

    /** A failure leaves the transaction open, and closing the session then rolls it back. */
    public void inTransaction(Runnable work) {
        execute("START TRANSACTION");
        work.run();
        execute("COMMIT");
    }

    /**
     * Changes this server alone, out of the binary log, where the change would be an errant transaction. While
     * {@code super_read_only} is lifted for that, {@code read_only} still keeps applications out.
     */
    public void locally(Runnable work) {
        boolean fenced = value("SELECT @@global.super_read_only").equals("1");
        execute("SET sql_log_bin = 0");
        if (fenced) {
            execute("SET GLOBAL super_read_only = OFF");
        }
        try {
            work.run();
        } finally {
            if (fenced) {
                execute("SET GLOBAL super_read_only = ON");
            }
            execute("SET sql_log_bin = 1");
        }
    }

    /** Whether the server had applied all of these transactions before the time was up. */
    public boolean awaitApplied(GtidSet transactions, Duration limit) {
        return value("SELECT WAIT_FOR_EXECUTED_GTID_SET(?, ?)", transactions, limit.toSeconds())
                .equals("0");
    }

    public GtidSet executed() {
        return GtidSet.parse(value("SELECT @@global.gtid_executed"));
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw new ServerException(address, e);
        }
    }

    private static Object bindable(Object value) {
        if (value instanceof Secret secret) {
            return secret.reveal();
        }
        return value instanceof Number ? value : value.toString();
    }

    private static List<Row> rows(ResultSet result) throws SQLException {
        ResultSetMetaData columns = result.getMetaData();
        List<Row> rows = new ArrayList<>();
        while (result.next()) {
            Map<String, String> values = new LinkedHashMap<>();
            for (int i = 1; i <= columns.getColumnCount(); i++) {
                // As bytes, so that the driver does not reinterpret a timestamp.
                byte[] bytes = result.getBytes(i);
                values.put(
                        columns.getColumnLabel(i).toLowerCase(Locale.ROOT),
                        bytes == null ? "" : new String(bytes, StandardCharsets.UTF_8));
            }
            rows.add(new Row(values));
        }
        return rows;
    }
}
