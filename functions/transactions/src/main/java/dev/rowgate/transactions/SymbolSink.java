package dev.rowgate.transactions;

import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.codec.Decoder;
import dev.rowgate.core.codec.RowSink;
import dev.rowgate.core.engine.Symbols;
import java.util.List;

/** Turns the columns of a row into symbols. */
final class SymbolSink implements RowSink {
    private final Symbols symbols;
    private List<Column> columns = List.of();

    SymbolSink(Symbols symbols) {
        this.symbols = symbols;
    }

    @Override
    public void start(List<Column> resultColumns) {
        columns = resultColumns;
    }

    @Override
    public void row(byte[][] cells) {
        for (int i = 0; i < columns.size(); i++) {
            symbols.set(columns.get(i).name(), Decoder.toValue(columns.get(i).type(), cells[i]));
        }
    }
}
