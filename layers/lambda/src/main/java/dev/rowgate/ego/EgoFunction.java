package dev.rowgate.ego;

import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Endpoint;
import dev.rowgate.lambda.Environment;
import dev.rowgate.lambda.HttpFunction;
import dev.rowgate.lambda.http.Response;
import java.util.List;
import java.util.regex.Pattern;

/** A function that follows Ego's conventions: its error envelope, and no query parameter that it does not know. */
public abstract class EgoFunction extends HttpFunction {
    private static final Pattern ACCEPTABLE = Pattern.compile(
            "\\*/\\*|application/(\\*|json|text|vnd\\.ego\\.)|text/(\\*|plain)", Pattern.CASE_INSENSITIVE);

    protected EgoFunction(Environment environment, List<Endpoint> endpoints) {
        super(environment, endpoints);
    }

    @Override
    protected Response render(Call call, Failure failure) {
        int status = failure.kind() == Failure.Kind.UNAUTHENTICATED
                ? 403
                : failure.kind().status();
        return Envelope.error(call, status, failure.getMessage(), Json.object());
    }

    @Override
    protected void check(Call call, Endpoint endpoint) {
        if (!endpoint.parameters().contains(Endpoint.ANY_PARAMETER)) {
            call.query().allowOnly(endpoint.parameters());
        }
        String accept = call.request().header("Accept").orElse("");
        if (endpoint.audience() == Endpoint.Audience.AUTHENTICATED
                && !accept.isBlank()
                && !accept.contains("text/html")
                && !ACCEPTABLE.matcher(accept).find()) {
            throw Failure.invalid(
                    "replies are JSON, which the Accept header does not allow: " + Failure.excerpt(accept));
        }
    }
}
