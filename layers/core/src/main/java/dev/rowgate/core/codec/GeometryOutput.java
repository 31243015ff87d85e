package dev.rowgate.core.codec;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** Writes MySQL's own form of a geometry, an SRID and then well-known binary with longitude first, as GeoJSON. */
final class GeometryOutput {
    private static final List<String> TYPES = List.of(
            "Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection");

    private final ByteBuffer in;
    private final JsonGenerator out;

    private GeometryOutput(ByteBuffer in, JsonGenerator out) {
        this.in = in;
        this.out = out;
    }

    /** Names the reference system when it is not the column's, so that the value can be written back unchanged. */
    static void write(byte[] stored, long columnSrid, JsonGenerator out) throws IOException {
        ByteBuffer in = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
        long srid = Integer.toUnsignedLong(in.getInt());
        out.writeStartObject();
        new GeometryOutput(in, out).members();
        if (srid != columnSrid) {
            out.writeFieldName("crs");
            out.writeRawValue("{\"type\":\"name\",\"properties\":{\"name\":\"EPSG:" + srid + "\"}}");
        }
        out.writeEndObject();
    }

    private void members() throws IOException {
        String type = header();
        out.writeStringField("type", type);
        out.writeFieldName(type.equals("GeometryCollection") ? "geometries" : "coordinates");
        body(type);
    }

    private String header() {
        in.order(in.get() == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        return TYPES.get(in.getInt() - 1);
    }

    private void body(String type) throws IOException {
        out.writeStartArray();
        if (type.equals("Point")) {
            out.writeNumber(in.getDouble());
            out.writeNumber(in.getDouble());
        } else {
            for (int left = in.getInt(); left > 0; left--) {
                part(type);
            }
        }
        out.writeEndArray();
    }

    private void part(String type) throws IOException {
        switch (type) {
            case "LineString" -> body("Point");
            case "Polygon" -> body("LineString");
            case "GeometryCollection" -> {
                out.writeStartObject();
                members();
                out.writeEndObject();
            }
            default -> body(header());
        }
    }
}
