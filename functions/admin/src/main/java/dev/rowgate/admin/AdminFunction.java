package dev.rowgate.admin;

import dev.rowgate.ego.EgoFunction;
import dev.rowgate.lambda.Environment;

/** Reports on the service and administers it. */
public final class AdminFunction extends EgoFunction {
    public AdminFunction() {
        this(Environment.ofProcess());
    }

    public AdminFunction(Environment environment) {
        super(environment, new StatusRoutes(environment.clock().instant()).endpoints());
    }
}
