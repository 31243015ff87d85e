package dev.rowgate.aws.api;

import dev.rowgate.lambda.http.PathPattern;
import dev.rowgate.lambda.http.Routes;
import dev.rowgate.lambda.http.Routes.FunctionName;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The route table as API Gateway's tree of resources. */
public final class GatewayPaths {
    private GatewayPaths() {}

    /** Includes the paths on the way to each route, at which the gateway would otherwise answer 403 by itself. */
    public static SortedMap<String, FunctionName> of(List<Routes.Route> routes) {
        SortedMap<String, FunctionName> paths = new TreeMap<>();
        Map<List<String>, String> variableBelow = new HashMap<>();
        for (Routes.Route route : routes) {
            List<String> segments = route.path().segments();
            for (int length = 0; length < segments.size(); length++) {
                List<String> parent = segments.subList(0, length);
                String child = segments.get(length);
                String path = new PathPattern(parent).toString();
                if (child.startsWith("{") && !child.equals(variableBelow.computeIfAbsent(parent, any -> child))) {
                    throw new IllegalStateException("API Gateway takes one variable below " + path + ", but there are "
                            + variableBelow.get(parent) + " and " + child);
                }
                paths.putIfAbsent(path, Routes.find(path).function());
            }
            paths.put(route.path().toString(), route.function());
        }
        return paths;
    }
}
