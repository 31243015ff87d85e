package dev.rowgate.core.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.codec.Decoder;
import dev.rowgate.core.codec.RowSink;
import dev.rowgate.core.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Passes a page's rows on without the sort columns that follow them, and keeps those of the last row. */
final class PageSink implements RowSink {
    private final RowSink sink;
    private final int shown;
    private final long size;
    private List<Column> columns = List.of();
    private byte[][] last = new byte[0][];
    private long seen;

    PageSink(RowSink sink, int shown, long size) {
        this.sink = sink;
        this.shown = shown;
        this.size = size;
    }

    @Override
    public void start(List<Column> resultColumns) {
        columns = resultColumns;
        seen = 0;
        sink.start(columns.subList(0, shown));
    }

    @Override
    public void row(byte[][] cells) {
        if (++seen <= size) {
            sink.row(cells);
        }
        if (seen == size) {
            last = cells.clone();
        }
    }

    /** The position of the page's last row, if a further one followed it. */
    Optional<JsonNode> continuation() {
        return seen <= size
                ? Optional.empty()
                : Optional.of(Json.array()
                        .addAll(IntStream.range(shown, last.length)
                                .mapToObj(i -> Decoder.toValue(columns.get(i).type(), last[i])
                                        .json())
                                .toList()));
    }
}
