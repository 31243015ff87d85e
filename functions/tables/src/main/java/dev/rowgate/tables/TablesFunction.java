package dev.rowgate.tables;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.engine.Operation;
import dev.rowgate.core.engine.Reader;
import dev.rowgate.core.json.Json;
import dev.rowgate.ego.EgoFunction;
import dev.rowgate.ego.Envelope;
import dev.rowgate.ego.TablePermissions;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Endpoint;
import dev.rowgate.lambda.Environment;
import dev.rowgate.lambda.http.Response;

/** Lists tables, and reads and writes their rows. */
public final class TablesFunction extends EgoFunction {
    public TablesFunction() {
        this(Environment.ofProcess());
    }

    public TablesFunction(Environment environment) {
        super(
                environment,
                Endpoint.alsoBelowDsn(
                        Endpoint.of("GET /tables", TablesFunction::list).taking("start", "limit", "rowcounts", "user"),
                        Endpoint.of("GET /tables/{table}/rows", RowRoutes::read)
                                .taking(
                                        "columns",
                                        "filter",
                                        "sort",
                                        "start",
                                        "limit",
                                        "abstract",
                                        "user",
                                        "transaction"),
                        Endpoint.of("PUT /tables/{table}/rows", RowRoutes::insert)
                                .taking("upsert", "abstract", "user", "transaction"),
                        Endpoint.of("PATCH /tables/{table}/rows", RowRoutes::update)
                                .taking("filter", "columns", "abstract", "user", "transaction"),
                        Endpoint.of("DELETE /tables/{table}/rows", RowRoutes::delete)
                                .taking("filter", "user", "transaction"),
                        Endpoint.of("GET /tables/{table}/permissions", TablePermissions::get)
                                .taking("user", "role"),
                        Endpoint.of("PUT /tables/{table}/permissions", TablePermissions::put)
                                .taking("user", "role"),
                        Endpoint.of("DELETE /tables/{table}/permissions", TablePermissions::delete)
                                .taking("user", "role"),
                        Endpoint.of("GET /tables/{table}/@permissions", TablePermissions::listForTable)));
    }

    private static Response list(Call call) {
        Operation.Page page = RowParameters.page(call.query());
        boolean countRows = call.query().flag("rowcounts", true);
        ObjectNode reply = Json.object();
        ArrayNode tables = reply.putArray("tables");
        for (Reader.Listed table : call.data().read(reader -> reader.list(page, countRows))) {
            tables.addObject()
                    .put("name", table.name())
                    .put("schema", call.caller().name())
                    .put("columns", table.columns())
                    .put("rows", table.rows());
        }
        return Envelope.ok(call, "tables", reply.put("count", tables.size()));
    }
}
