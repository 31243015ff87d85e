package dev.rowgate.core.codec;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.catalog.ColumnType;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.sql.Sql;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes the bytes that MySQL sends for a value as JSON. Digits are copied, never parsed and printed again. */
public final class Decoder {
    /** How dates and times are spelled. Both are in UTC. */
    public enum Times {
        /** {@code 2024-06-15T13:45:00.5Z}, a date too. */
        RFC_3339,
        /** {@code 2024-06-15 13:45:00.500000}, as MySQL's JSON functions write them. */
        AS_IN_MYSQL
    }

    private static final Set<ColumnType.Kind> TEMPORAL =
            EnumSet.of(ColumnType.Kind.DATE, ColumnType.Kind.DATETIME, ColumnType.Kind.TIME);

    private Decoder() {}

    /** The column as a SELECT must name it. MySQL prints a FLOAT with six digits, which can be too few. */
    public static Sql selecting(Column column) {
        return column.type().kind() == ColumnType.Kind.FLOAT ? column.toSql().add(" + 0e0") : column.toSql();
    }

    /** A row as an object, with a member for each column. */
    public static void writeObject(List<Column> columns, byte[][] cells, Times times, JsonGenerator out)
            throws IOException {
        out.writeStartObject();
        for (int i = 0; i < columns.size(); i++) {
            ColumnType type = columns.get(i).type();
            out.writeFieldName(columns.get(i).name());
            if (times == Times.AS_IN_MYSQL && cells[i] != null && TEMPORAL.contains(type.kind())) {
                out.writeString(
                        type.kind() == ColumnType.Kind.DATE
                                ? ascii(cells[i])
                                : Temporals.withMicroseconds(ascii(cells[i])));
            } else {
                write(type, cells[i], out);
            }
        }
        out.writeEndObject();
    }

    public static void write(ColumnType type, byte @Nullable [] raw, JsonGenerator out) throws IOException {
        if (raw == null) {
            out.writeNull();
            return;
        }
        switch (type.kind()) {
            case BOOLEAN -> truthOrNumber(ascii(raw), out);
            case INTEGER, YEAR, DECIMAL, DOUBLE -> out.writeNumber(withoutZeroFill(ascii(raw)));
            case FLOAT -> out.writeNumber((float) Double.parseDouble(ascii(raw)));
            case BIT -> bits(type, new BigInteger(1, raw).toString(), out);
            case TEXT, ENUM, SET -> out.writeUTF8String(raw, 0, raw.length);
            case BINARY -> out.writeBinary(raw);
            case DATE, DATETIME -> out.writeString(Temporals.fromDateTime(ascii(raw)));
            case TIME -> out.writeString(Temporals.fromTime(ascii(raw)));
            case JSON -> out.writeRawValue(new String(raw, UTF_8));
            case GEOMETRY -> geometry(type, raw, out);
            case VECTOR -> vector(raw, out);
        }
    }

    /** The value in a form that can be used in a later statement. */
    public static Value toValue(ColumnType type, byte @Nullable [] raw) {
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        try (JsonGenerator out = Json.generator(json)) {
            write(type, raw, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Value(Json.parse(json.toString(UTF_8)), type);
    }

    private static void truthOrNumber(String digits, JsonGenerator out) throws IOException {
        if (digits.equals("0") || digits.equals("1")) {
            out.writeBoolean(digits.equals("1"));
        } else {
            out.writeNumber(digits);
        }
    }

    private static void bits(ColumnType type, String digits, JsonGenerator out) throws IOException {
        if (type.isTruthValue()) {
            truthOrNumber(digits, out);
        } else {
            out.writeNumber(digits);
        }
    }

    /** A NOT NULL geometry column that was added to a table with rows holds no bytes at all. */
    private static void geometry(ColumnType type, byte[] raw, JsonGenerator out) throws IOException {
        if (raw.length == 0) {
            out.writeNull();
        } else {
            GeometryOutput.write(raw, type.srid(), out);
        }
    }

    private static void vector(byte[] raw, JsonGenerator out) throws IOException {
        ByteBuffer floats = ByteBuffer.wrap(raw).order(ByteOrder.LITTLE_ENDIAN);
        out.writeStartArray();
        while (floats.hasRemaining()) {
            out.writeNumber(floats.getFloat());
        }
        out.writeEndArray();
    }

    private static String withoutZeroFill(String number) {
        int start = 0;
        while (number.charAt(start) == '0'
                && start + 1 < number.length()
                && Character.isDigit(number.charAt(start + 1))) {
            start++;
        }
        return number.substring(start);
    }

    private static String ascii(byte[] raw) {
        return new String(raw, US_ASCII);
    }
}
