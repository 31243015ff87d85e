package dev.rowgate.transactions;

import dev.rowgate.ego.EgoFunction;
import dev.rowgate.ego.TablePermissions;
import dev.rowgate.lambda.Endpoint;
import dev.rowgate.lambda.Environment;

/** Runs SQL and transactions, and defines tables. */
public final class TransactionsFunction extends EgoFunction {
    public TransactionsFunction() {
        this(Environment.ofProcess());
    }

    public TransactionsFunction(Environment environment) {
        super(
                environment,
                Endpoint.alsoBelowDsn(
                        Endpoint.of("PUT,POST /tables/@sql", SqlRoute::run).taking("user"),
                        Endpoint.of("POST /tables/@transaction", TaskRunner::run)
                                .taking("user"),
                        Endpoint.of("GET /tables/@permissions", TablePermissions::listAll)
                                .taking("user", "role"),
                        Endpoint.of("PUT /tables/{table}", DefinitionRoutes::create)
                                .taking("user"),
                        Endpoint.of("GET /tables/{table}", DefinitionRoutes::describe)
                                .taking("rowids", "user"),
                        Endpoint.of("DELETE /tables/{table}", DefinitionRoutes::drop)
                                .taking("user")));
    }
}
