package dev.rowgate.testing;

import dev.rowgate.lambda.Environment;
import dev.rowgate.lambda.Secrets;
import dev.rowgate.lambda.Settings;
import dev.rowgate.local.gateway.Functions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Every function, over a new database on the shared server. */
public final class Deployment implements AutoCloseable {
    private static String adminToken;

    public final String database;
    public final TestClock clock = new TestClock();
    public final List<String> log = Collections.synchronizedList(new ArrayList<>());
    public final Environment environment;
    public final Functions functions;

    public Deployment() {
        this(TestMysql.newDatabase(), Map.of(), TestMysql.secrets());
    }

    public Deployment(String database, Map<String, String> settings, Secrets secrets) {
        this.database = database;
        Map<String, String> variables =
                new HashMap<>(TestMysql.get().settings(database).variables());
        variables.putAll(settings);
        this.environment = new Environment(new Settings(variables), secrets, log::add, clock);
        this.functions = new Functions(environment);
    }

    /** Other instances of the functions over the same database, with some settings changed. */
    public Deployment another(Map<String, String> settings) {
        return new Deployment(database, settings, TestMysql.secrets());
    }

    public Client anonymous() {
        return new Client(functions::invoke, Map.of(), "192.0.2.1");
    }

    public Client admin() {
        synchronized (Deployment.class) {
            if (adminToken == null) {
                adminToken = anonymous().logon("admin", TestMysql.ADMIN_PASSWORD);
            }
        }
        return anonymous().bearer(adminToken);
    }

    public void execute(String... statements) {
        TestMysql.execute(database, statements);
    }

    public List<String> query(String sql) {
        return TestMysql.query(database, sql);
    }

    @Override
    public void close() {
        functions.close();
    }
}
