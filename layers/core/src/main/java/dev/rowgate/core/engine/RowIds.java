package dev.rowgate.core.engine;

import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/** Makes UUIDs of version 7. They grow with time, so new rows go to the end of the index and keep their order. */
final class RowIds {
    private static final int COUNTER_BITS = 12;
    private static final AtomicLong LAST_TICK = new AtomicLong();

    private RowIds() {}

    static String next() {
        long now = System.currentTimeMillis() << COUNTER_BITS;
        long tick = LAST_TICK.updateAndGet(last -> Math.max(last + 1, now));
        long high = ((tick >>> COUNTER_BITS) << 16) | 0x7000 | (tick & 0xfff);
        return new UUID(high, UUID.randomUUID().getLeastSignificantBits()).toString();
    }
}
