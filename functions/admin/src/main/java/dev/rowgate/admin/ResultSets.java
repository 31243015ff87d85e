package dev.rowgate.admin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.codec.Decoder;
import dev.rowgate.core.codec.RowSink;
import dev.rowgate.core.error.Limits;
import dev.rowgate.core.json.Json;
import java.util.ArrayList;
import java.util.List;

/** Collects every result set of a procedure. */
final class ResultSets implements RowSink {
    private final List<ObjectNode> sets = new ArrayList<>();
    private List<Column> columns = List.of();
    private long bytes;

    @Override
    public void start(List<Column> resultColumns) {
        columns = resultColumns;
        sets.add(rowset(columns.stream().map(Column::name).toList()));
    }

    @Override
    public void row(byte[][] cells) {
        ObjectNode set = sets.get(sets.size() - 1);
        ObjectNode row = set.withArray("rows").addObject();
        for (int i = 0; i < columns.size(); i++) {
            bytes += columns.get(i).name().length() + (cells[i] == null ? 4 : cells[i].length) + 4;
            if (bytes > Limits.BODY_BYTES) {
                throw Limits.replyTooLarge();
            }
            row.set(
                    columns.get(i).name(),
                    Decoder.toValue(columns.get(i).type(), cells[i]).json());
        }
        set.put("count", set.path("rows").size());
    }

    /** The first result as a rowset, with any others in {@code more}. */
    ObjectNode toJson() {
        ObjectNode first = sets.isEmpty() ? rowset(List.of()) : sets.get(0);
        return first.set("more", Json.array().addAll(sets.stream().skip(1).toList()));
    }

    private static ObjectNode rowset(List<String> names) {
        ObjectNode set = Json.object();
        set.set("columns", Json.array(names));
        set.putArray("rows");
        return set.put("count", 0);
    }
}
