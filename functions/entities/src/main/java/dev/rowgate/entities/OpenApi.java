package dev.rowgate.entities;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.access.Action;
import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.catalog.Routine;
import dev.rowgate.core.engine.ObjectReader;
import dev.rowgate.core.engine.ObjectScope;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.publish.Field;
import dev.rowgate.dab.Entity;
import dev.rowgate.lambda.http.Percent;
import dev.rowgate.lambda.http.Response;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code /api/openapi}: the entities, operations and fields that the caller's role may use. */
final class OpenApi {
    private static final String ERROR = "RowgateError";

    private final ObjectNode paths = Json.object();
    private final ObjectNode schemas = Json.object().set(ERROR, JsonSchemas.error());

    private OpenApi() {}

    static Response describe(Visit visit) {
        visit.call().query().allowOnly(Set.of());
        OpenApi api = new OpenApi();
        visit.config().entities().stream()
                .filter(entity -> entity.path().isPresent())
                .forEach(entity -> api.add(visit, entity));
        ObjectNode document = Json.object().put("openapi", "3.0.3");
        document.putObject("info").put("title", "Rowgate entities").put("version", "1");
        document.putArray("servers").addObject().put("url", visit.url("/api"));
        document.putArray("security").add(Json.object()).addObject().putArray("bearer");
        document.set("paths", api.paths);
        ObjectNode components = document.putObject("components").set("schemas", api.schemas);
        components
                .putObject("securitySchemes")
                .putObject("bearer")
                .put("type", "http")
                .put("scheme", "bearer");
        return Response.json(200, Replies.JSON, document);
    }

    private void add(Visit visit, Entity entity) {
        ObjectScope scope = visit.open(entity);
        try {
            if (entity.isRoutine()) {
                addProcedure(entity, scope.routine());
            } else {
                addTable(entity, scope.read(reader -> reader));
            }
        } catch (Failure failure) {
            // What the caller may not use, or is no longer there, is left out.
            if (failure.kind().status() >= 500) {
                throw failure;
            }
        }
    }

    private void addTable(Entity entity, ObjectReader reader) {
        String path = Percent.path(entity.path().orElseThrow());
        JsonNode rows = JsonSchemas.listOf(component(
                entity,
                JsonSchemas.object(
                        reader.may(Action.READ) ? columns(reader.allowed(Action.READ)) : List.of(), List.of())));
        List<Field> key = reader.fields().key();
        if (reader.may(Action.READ)) {
            ObjectNode list = operation(entity, path, "get", 200, rows);
            Stream.of("$select", "$filter", "$orderby", "$after")
                    .forEach(name -> parameter(list, name, "query", type("string"), false));
            parameter(list, "$first", "query", type("integer"), false);
            parameter(list, "$count", "query", type("boolean"), false);
        }
        if (reader.may(Action.WRITE)) {
            body(operation(entity, path, "post", 201, rows), writable(reader.allowed(Action.WRITE), List.of(), true));
        }
        Function<Action, Boolean> mayByKey =
                action -> reader.may(action) && reader.allowed(action).containsAll(key);
        if (mayByKey.apply(Action.READ)) {
            parameter(byKey(entity, key, "get", 200, rows), "$select", "query", type("string"), false);
        }
        if (mayByKey.apply(Action.WRITE) && mayByKey.apply(Action.UPDATE)) {
            List<Field> both = reader.allowed(Action.UPDATE).stream()
                    .filter(reader.allowed(Action.WRITE)::contains)
                    .toList();
            for (String method : List.of("put", "patch")) {
                ObjectNode upsert = byKey(entity, key, method, 200, rows);
                response(upsert, "201", rows);
                parameter(upsert, "If-Match", "header", type("string"), false);
                body(upsert, writable(both, key, method.equals("put")));
            }
        }
        if (mayByKey.apply(Action.DELETE)) {
            byKey(entity, key, "delete", 204, rows);
        }
    }

    private void addProcedure(Entity entity, Routine routine) {
        List<String> required = routine.inputs().stream()
                .map(Column::name)
                .filter(name -> entity.parameters().stream()
                        .noneMatch(each -> each.name().equalsIgnoreCase(name)
                                && each.fallback().isPresent()))
                .toList();
        for (String method : entity.methods()) {
            ObjectNode operation = operation(
                    entity,
                    Percent.path(entity.path().orElseThrow()),
                    method.toLowerCase(Locale.ROOT),
                    Procedures.statusOf(method),
                    JsonSchemas.listOf(type("object")));
            if (method.equals("GET")) {
                routine.inputs()
                        .forEach(input -> parameter(
                                operation,
                                input.name(),
                                "query",
                                JsonSchemas.of(input),
                                required.contains(input.name())));
            } else if (!method.equals("DELETE")) {
                // OpenAPI 3.0 has no way to describe the body of a DELETE.
                body(operation, JsonSchemas.object(routine.inputs(), required));
            }
        }
    }

    private ObjectNode byKey(Entity entity, List<Field> key, String method, int status, JsonNode rows) {
        Function<Field, String> variable =
                field -> field.name().matches("\\w+") ? field.name() : "key-" + key.indexOf(field);
        String path = Percent.path(entity.path().orElseThrow())
                + key.stream()
                        .map(field -> "/" + Percent.encode(field.name()) + "/{" + variable.apply(field) + "}")
                        .collect(Collectors.joining());
        ObjectNode operation = operation(entity, path, method, status, rows);
        key.forEach(field -> parameter(operation, variable.apply(field), "path", JsonSchemas.of(field.column()), true));
        return operation;
    }

    private ObjectNode operation(Entity entity, String path, String method, int status, JsonNode reply) {
        ObjectNode operation = paths.withObjectProperty(path).putObject(method);
        operation.putArray("tags").add(entity.object().name());
        parameter(operation, "X-MS-API-ROLE", "header", type("string"), false);
        response(operation, Integer.toString(status), reply);
        response(operation, "default", reference(ERROR));
        return operation;
    }

    /** A component's name has few characters to choose from, so two entities may want the same. */
    private JsonNode component(Entity entity, JsonNode schema) {
        String name = entity.object().name().replaceAll("[^\\w.-]", "_");
        while (name.isEmpty() || schemas.has(name)) {
            name += "_";
        }
        schemas.set(name, schema);
        return reference(name);
    }

    private static ObjectNode writable(List<Field> allowed, List<Field> key, boolean whole) {
        List<Field> writable = allowed.stream()
                .filter(field -> !field.isReadOnly() && !key.contains(field))
                .toList();
        return JsonSchemas.object(
                columns(writable),
                writable.stream()
                        .filter(field -> whole && field.isRequired())
                        .map(Field::name)
                        .toList());
    }

    private static void response(ObjectNode operation, String status, JsonNode schema) {
        ObjectNode response = operation
                .withObjectProperty("responses")
                .putObject(status)
                .put("description", status.equals("default") ? "An error" : "Done");
        if (!status.equals("204")) {
            response.putObject("content").putObject(Replies.JSON).set("schema", schema);
        }
    }

    private static void body(ObjectNode operation, JsonNode schema) {
        operation
                .putObject("requestBody")
                .put("required", true)
                .putObject("content")
                .putObject(Replies.JSON)
                .set("schema", schema);
    }

    private static void parameter(ObjectNode operation, String name, String place, JsonNode schema, boolean required) {
        operation
                .withArrayProperty("parameters")
                .addObject()
                .put("name", name)
                .put("in", place)
                .put("required", required)
                .set("schema", schema);
    }

    private static List<Column> columns(List<Field> fields) {
        return fields.stream().map(Field::renamed).toList();
    }

    private static JsonNode type(String name) {
        return Json.object().put("type", name);
    }

    private static JsonNode reference(String component) {
        return Json.object().put("$ref", "#/components/schemas/" + component);
    }
}
