package dev.rowgate.core.codec;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.sql.Sql;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Takes GeoJSON or well-known text. Both have longitude first, whatever order the reference system prefers. */
final class GeometryInput {
    private static final Pattern CRS = Pattern.compile("(?:urn:ogc:def:crs:)?EPSG::?(\\d{1,9})|MySQL:0");

    private GeometryInput() {}

    static Sql toSql(JsonNode json, long columnSrid) {
        String text = json.isTextual() ? json.textValue() : wellKnownText(json);
        long srid =
                json.hasNonNull("crs") ? srid(json.at("/crs/properties/name").asText()) : columnSrid;
        return Sql.of("ST_GeomFromText(?, ?, 'axis-order=long-lat')", text, srid);
    }

    private static long srid(String name) {
        Matcher crs = CRS.matcher(name);
        if (name.endsWith("CRS84")) {
            return 4326;
        } else if (!crs.matches()) {
            throw new BadValue("expected a crs such as EPSG:4326");
        }
        return crs.group(1) == null ? 0 : Long.parseLong(crs.group(1));
    }

    private static String wellKnownText(JsonNode geometry) {
        String type = geometry.path("type").asText();
        JsonNode coordinates = geometry.path("coordinates");
        return type
                + switch (type) {
                    case "Point" -> "(" + coordinates(coordinates, 0) + ")";
                    case "LineString", "MultiPoint" -> coordinates(coordinates, 1);
                    case "Polygon", "MultiLineString" -> coordinates(coordinates, 2);
                    case "MultiPolygon" -> coordinates(coordinates, 3);
                    case "GeometryCollection" -> list(geometry.path("geometries"), GeometryInput::wellKnownText);
                    default -> throw new BadValue("expected a GeoJSON geometry or well-known text");
                };
    }

    private static String coordinates(JsonNode json, int depth) {
        if (depth > 0) {
            return list(json, element -> coordinates(element, depth - 1));
        } else if (!json.isArray() || json.size() != 2) {
            throw new BadValue("a position has exactly two numbers");
        }
        return Numbers.approximate(json.get(0)) + " " + Numbers.approximate(json.get(1));
    }

    private static String list(JsonNode array, Function<JsonNode, String> element) {
        if (!array.isArray()) {
            throw new BadValue("expected an array of coordinates or geometries");
        }
        return array.valueStream().map(element).collect(Collectors.joining(",", "(", ")"));
    }
}
