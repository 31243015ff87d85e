package dev.rowgate.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rowgate.testing.ApiTest;
import dev.rowgate.testing.Reply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnTypesTest extends ApiTest {
    private static final String ROWS = "/tables/t/rows";

    /** The value goes in as JSON, is seen by MySQL's own eyes, and comes back through every way of reading. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
        BIGINT UNSIGNED | 18446744073709551615 | v | 18446744073709551615 |
        BIGINT | -9223372036854775808 | v | -9223372036854775808 |
        BIGINT | `9007199254740993` | v | 9007199254740993 | 9007199254740993
        INT(6) ZEROFILL | 42 | v | 000042 |
        INT | 1.0e2 | v | 100 | 100
        BOOL | true | v | 1 |
        BOOL | 2 | v | 2 |
        BOOL | null | v | NULL |
        TINYINT | 1 | v | 1 |
        YEAR | 2155 | v | 2155 |
        YEAR | 0 | v | 0000 |
        DECIMAL(65,30) | 12345678901234567890123456789012345.123456789012345678901234567891 | v | 12345678901234567890123456789012345.123456789012345678901234567891 |
        DECIMAL(10,2) | 1234567.89 | v | 1234567.89 |
        DECIMAL(6,2) ZEROFILL | 0.5 | v | 0000.50 | 0.50
        DOUBLE | 1234567.89 | v | 1234567.89 |
        DOUBLE | 1.7976931348623157e308 | v | 1.7976931348623157e308 |
        FLOAT | 1.1 | v | 1.1 |
        BIT(1) | true | v + 0 | 1 |
        BIT(1) | null | v | NULL |
        BIT(8) | 49 | BIN(v) | 110001 |
        BIT(64) | 18446744073709551615 | HEX(v) | FFFFFFFFFFFFFFFF |
        VARCHAR(9) | `h\u00e9 \\`\uD83D\uDE00\\\\\\u0000` | HEX(v) | 68C3A92022F09F98805C00 |
        VARCHAR(9) | 1.50 | v | 1.50 | `1.50`
        VARCHAR(9) CHARSET latin1 | `\u00e9` | HEX(v) | E9 |
        TEXT CHARSET utf16 COLLATE utf16_bin | `a` | HEX(v) | 0061 |
        ENUM('b','2','1') | `1` | v + 0 | 3 |
        SET('x','y','z') | [`z`,`x`] | v | x,z | `x,z`
        SET('x','y','z') | `` | v + 0 | 0 |
        BLOB | `AP8nXA==` | HEX(v) | 00FF275C |
        VARBINARY(4) | `` | LENGTH(v) | 0 |
        BINARY(2) | `+/8=` | HEX(v) | FBFF |
        DATE | `2024-02-29` | v | 2024-02-29 | `2024-02-29T00:00:00Z`
        DATE | `0000-00-00T00:00:00Z` | v | 0000-00-00 |
        DATE | `2024-00-00T00:00:00Z` | v | 2024-00-00 |
        DATETIME | `1582-10-10T01:02:03Z` | v | 1582-10-10 01:02:03 |
        DATETIME | `2023-03-26 03:30` | v | 2023-03-26 03:30:00 | `2023-03-26T03:30:00Z`
        DATETIME(6) | `2023-08-08T12:04:07.686Z` | v | 2023-08-08 12:04:07.686000 |
        TIMESTAMP(3) | `2023-08-08T15:04:07.686+03:00` | UNIX_TIMESTAMP(v) | 1691496247.686 | `2023-08-08T12:04:07.686Z`
        TIMESTAMP | `0000-00-00T00:00:00Z` | v | 0000-00-00 00:00:00 |
        TIME | `-838:59:59` | v | -838:59:59 |
        TIME(6) | `-00:00:10.5` | v | -00:00:10.500000 |
        JSON | {`n`:[9007199254740993,18446744073709551615,2.5,null]} | v->'$.n[0]' | 9007199254740993 |
        JSON | `text` | JSON_TYPE(v) | STRING |
        JSON NOT NULL | null | JSON_TYPE(v) | NULL |
        POINT | {`type`:`Point`,`coordinates`:[1.5,0.30000000000000004]} | ST_AsText(v) | POINT(1.5 0.30000000000000004) |
        GEOMETRY | `LINESTRING(0 0,1 2)` | ST_AsText(v) | LINESTRING(0 0,1 2) | {`type`:`LineString`,`coordinates`:[[0.0,0.0],[1.0,2.0]]}
        GEOMETRY | {`type`:`Point`,`coordinates`:[120.5,60.25],`crs`:{`type`:`name`,`properties`:{`name`:`EPSG:4326`}}} | ST_Latitude(v) | 60.25 |
        GEOMETRY | {`type`:`GeometryCollection`,`geometries`:[]} | ST_AsText(v) | GEOMETRYCOLLECTION EMPTY |
        GEOMCOLLECTION | {`type`:`GeometryCollection`,`geometries`:[{`type`:`MultiPoint`,`coordinates`:[[1.0,2.0]]},{`type`:`MultiPolygon`,`coordinates`:[[[[0.0,0.0],[1.0,0.0],[1.0,1.0],[0.0,0.0]]]]}]} | ST_AsText(v) | GEOMETRYCOLLECTION(MULTIPOINT((1 2)),MULTIPOLYGON(((0 0,1 0,1 1,0 0)))) |
        VECTOR(3) | [1.0,2.5,-0.1] | HEX(v) | 0000803F00002040CDCCCCBD |
        """)
    void roundTrips(String type, String sent, String expression, String stored, String returned) {
        create(type);
        String expected = returned == null ? sent : returned;
        admin.put(ROWS, "{`id`:1,`v`:" + sent + "}").counts(1);
        assertThat(api.query("SELECT CAST(" + expression + " AS CHAR) FROM t")).containsExactly(stored);
        admin.get(ROWS).has("/rows/0/v", expected);
        admin.sql("SELECT v FROM t").has("/rows/0/v", expected);

        admin.transaction("""
                [{`operation`:`select`,`table`:`t`},
                 {`operation`:`insert`,`table`:`t`,`data`:{`id`:2,`v`:`{{v}}`}},
                 {`operation`:`readrows`,`table`:`t`,`filters`:[`EQ(id,2)`]}]""").ok().has("/rows/0/v", expected);
        if (!type.equals("JSON NOT NULL")) {
            admin.transaction(
                            "[{`operation`:`select`,`table`:`t`},{`operation`:`readrows`,`table`:`t`,`filters`:[`EQ(v,{{v}})`]}]")
                    .counts(2);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
        INT | 1.5 | whole number
        INT | `12abc` | 12abc
        INT | `` | expected a number
        INT | [1] | expected a number
        TINYINT UNSIGNED | 256 | Out of range
        BIGINT UNSIGNED | -1 | Out of range
        BIGINT UNSIGNED | 18446744073709551616 | Out of range
        BOOL | `maybe` | maybe
        YEAR | 24 | 1901
        DECIMAL(5,2) | 1.005 | 2 decimal places
        DECIMAL(5,2) | 1000 | Out of range
        DECIMAL(5,2) | `1,50` | 1,50
        FLOAT | 1e39 | out of range
        DOUBLE | `NaN` | expected a number
        DOUBLE | 1e-400 | out of range
        BIT(3) | 8 | 3 bits
        VARCHAR(2) | `ab  ` | too long
        VARCHAR(9) | {`a`:1} | expected a string
        VARCHAR(9) CHARSET latin1 | `\u540d` | Incorrect string value
        ENUM('a','b') | `c` | truncated
        ENUM('a','b') | 2 | member
        SET('a','b') | `a,c` | truncated
        BLOB | `not base64!` | base64
        BINARY(2) | `AAAA` | too long
        DATE | `2023-02-29` | no such date
        DATE | `01/02/2024` | 01/02/2024
        DATE | `2024-06-15T10:00:00Z` | time of day
        DATETIME | `2024-06-15 10:00:00 CST` | ambiguous timezone abbreviation
        DATETIME | 1718445600 | 1718445600
        TIMESTAMP | `1960-01-01T00:00:00Z` | Incorrect datetime
        TIME | `839:00:00` | 838:59:59
        TIME | `12` | expected a time
        JSON | [123456789012345678901234567890] | send it as a string
        POINT | {`type`:`Point`,`coordinates`:[1,2,3]} | two numbers
        POINT | {`type`:`Circle`} | GeoJSON
        VECTOR(2) | [1,2,3] | too long
        """)
    void aValueThatDoesNotFitIsRefusedByName(String type, String sent, String cause) {
        create(type);
        Reply reply = admin.put(ROWS, "{`id`:1,`v`:" + sent + "}").refused(400, cause);
        assertThat(reply.text("/msg")).containsPattern("column '?v\\b");
        assertThat(api.query("SELECT id FROM t")).isEmpty();
    }

    @Test
    void aFloatKeepsMoreDigitsThanMysqlPrints() {
        create("FLOAT");
        admin.put(ROWS, "{`id`:1,`v`:1234567.9}").counts(1);
        admin.get(ROWS + "?filter=EQ(v,1234567.9)").has("/rows/0/v", "1234567.9");
    }

    @Test
    void longitudeComesFirstInAGeographicColumn() {
        create("POINT SRID 4326");
        admin.put(ROWS, "[{`id`:1,`v`:{`type`:`Point`,`coordinates`:[120.5,60.25]}},{`id`:2,`v`:`POINT(120.5 60.25)`}]")
                .counts(2);
        assertThat(api.query("SELECT DISTINCT ST_Longitude(v) FROM t")).containsExactly("120.5");
        admin.get(ROWS).has("/rows/1/v", "{`type`:`Point`,`coordinates`:[120.5,60.25]}");
        admin.put(ROWS, "{`id`:3,`v`:`POINT(0 91)`}").refused(400, "Latitude");
        admin.get(ROWS + "?sort=v").refused(400, "cannot sort");
    }

    @Test
    void invisibleColumnsAreThereWhenNamed() {
        api.execute(
                "CREATE TABLE t (id INT PRIMARY KEY, secret INT INVISIBLE, total INT AS (id + secret) STORED, made INT DEFAULT (1 + 1))");
        admin.put(ROWS, "{`id`:1,`secret`:5,`made`:3}").counts(1);
        admin.get(ROWS).has("/rows", "[{`id`:1,`total`:6,`made`:3}]");
        admin.get(ROWS + "?columns=secret&filter=EQ(secret,5)").has("/rows", "[{`secret`:5}]");
        admin.get("/tables/t").counts(4);
        admin.patch(ROWS + "?filter=EQ(id,1)", "{`total`:9}").refused(400, "total is generated");
    }

    private void create(String type) {
        boolean hasVectors = !api.query("SELECT VERSION()").get(0).startsWith("8.");
        assumeTrue(hasVectors || !type.startsWith("VECTOR"), "VECTOR came with MySQL 9");
        api.execute("CREATE TABLE t (id INT PRIMARY KEY, v " + type + ")");
    }
}
