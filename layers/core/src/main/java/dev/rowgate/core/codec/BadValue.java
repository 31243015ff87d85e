package dev.rowgate.core.codec;

/** A value does not fit its type. The encoder adds which value and which column. */
final class BadValue extends RuntimeException {
    BadValue(String reason) {
        super(reason, null, false, false);
    }
}
