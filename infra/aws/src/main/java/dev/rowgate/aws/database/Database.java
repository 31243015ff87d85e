package dev.rowgate.aws.database;

import dev.rowgate.aws.functions.JavaFunction;
import java.util.Map;
import software.amazon.awscdk.services.logs.ILogGroup;
import software.amazon.awscdk.services.secretsmanager.ISecret;
import software.constructs.IDependable;

/** What the API needs of the MySQL behind it. */
public interface Database {
    /** The variables that say where it listens. */
    Map<String, String> address();

    ISecret dataAccount();

    /** Where a function must run to reach it. One that {@code administers} also reaches the members directly. */
    JavaFunction.Shared home(boolean administers, ILogGroup logs, Map<String, String> variables);

    /** Gives the function what it needs to serve {@code /cluster}. */
    void administerFrom(JavaFunction function);

    /** Complete once the database takes connections and its migrations have run. */
    IDependable ready();
}
