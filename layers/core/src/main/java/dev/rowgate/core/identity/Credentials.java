package dev.rowgate.core.identity;

/** What a request offers as proof of who sent it. */
public sealed interface Credentials {
    record Password(String user, String password) implements Credentials {
        @Override
        public String toString() {
            return "password of " + user;
        }
    }

    record Bearer(String token) implements Credentials {
        @Override
        public String toString() {
            return "bearer token";
        }
    }
}
