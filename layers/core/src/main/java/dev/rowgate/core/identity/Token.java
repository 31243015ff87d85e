package dev.rowgate.core.identity;

import java.time.Instant;

/** What a token says. It holds no permissions: those are looked up on each request. */
public record Token(String id, String user, String epoch, Instant expires) {}
