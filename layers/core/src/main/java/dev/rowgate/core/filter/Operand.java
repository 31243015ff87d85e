package dev.rowgate.core.filter;

import dev.rowgate.core.codec.Value;

/** One side of a comparison. */
public sealed interface Operand {
    record Field(String name) implements Operand {}

    record Literal(Value value) implements Operand {}

    /** The truth of a predicate, used as a value. */
    record Truth(Predicate predicate) implements Operand {}
}
