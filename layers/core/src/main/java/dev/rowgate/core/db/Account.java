package dev.rowgate.core.db;

/** A MySQL user and password. */
public record Account(String user, String password) {
    @Override
    public String toString() {
        return user;
    }
}
