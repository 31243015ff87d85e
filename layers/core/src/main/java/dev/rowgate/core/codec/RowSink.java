package dev.rowgate.core.codec;

import dev.rowgate.core.catalog.Column;
import java.util.List;

/** Takes a result row by row. A later result replaces an earlier one. */
public interface RowSink {
    void start(List<Column> columns);

    /** The cells are as MySQL sent them, null for NULL, for {@link Decoder}, and are valid only during the call. */
    void row(byte[][] cells);
}
