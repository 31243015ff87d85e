package dev.rowgate.cluster.server;

import dev.rowgate.cluster.model.Secret;

/** The cluster administrator's account, which is the same on every member. */
public interface Credentials {
    String user();

    Secret password();

    /** Called when a server turns the password down, so that a cached one can be fetched again after a rotation. */
    default void refresh() {}

    static Credentials of(String user, String password) {
        record Fixed(String user, Secret password) implements Credentials {}
        return new Fixed(user, new Secret(password));
    }
}
