package dev.rowgate.aws.api;

import dev.rowgate.aws.Deployment;
import dev.rowgate.aws.Grants;
import dev.rowgate.aws.config.Config;
import dev.rowgate.core.json.Json;
import dev.rowgate.lambda.http.Routes;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import software.amazon.awscdk.RemovalPolicy;
import software.amazon.awscdk.services.apigateway.AccessLogFormat;
import software.amazon.awscdk.services.apigateway.DomainName;
import software.amazon.awscdk.services.apigateway.DomainNameOptions;
import software.amazon.awscdk.services.apigateway.EndpointType;
import software.amazon.awscdk.services.apigateway.IResource;
import software.amazon.awscdk.services.apigateway.LambdaIntegration;
import software.amazon.awscdk.services.apigateway.LogGroupLogDestination;
import software.amazon.awscdk.services.apigateway.RestApi;
import software.amazon.awscdk.services.apigateway.SecurityPolicy;
import software.amazon.awscdk.services.apigateway.StageOptions;
import software.amazon.awscdk.services.certificatemanager.Certificate;
import software.amazon.awscdk.services.lambda.Function;
import software.amazon.awscdk.services.lambda.FunctionAttributes;
import software.amazon.awscdk.services.lambda.IFunction;
import software.amazon.awscdk.services.route53.CfnRecordSet;
import software.constructs.Construct;

/** A regional REST API with a resource for every path of the route table. */
public final class Api extends Construct {
    private final RestApi api;
    private final String url;

    public Api(Construct scope, String id, Config.Gateway config, ApiFunctions functions) {
        super(scope, id);
        api = RestApi.Builder.create(this, "Rest")
                .restApiName(Deployment.NAME)
                .endpointTypes(List.of(EndpointType.REGIONAL))
                .binaryMediaTypes(List.of("*/*"))
                .cloudWatchRole(true)
                // The role is a setting of the whole region, on which other APIs may come to rely.
                .cloudWatchRoleRemovalPolicy(RemovalPolicy.RETAIN)
                .deployOptions(StageOptions.builder()
                        .throttlingRateLimit(config.requestsPerSecond())
                        .throttlingBurstLimit(Math.min(5_000, 2 * config.requestsPerSecond()))
                        .accessLogDestination(new LogGroupLogDestination(Deployment.logGroup(this, "AccessLogs")))
                        .accessLogFormat(accessLogFormat())
                        .build())
                .build();
        api.getNode().tryRemoveChild("Endpoint");
        GatewayPaths.of(Routes.ALL)
                .forEach((path, name) -> mount(path, functions.get(name).alias()));
        new TreeMap<>(config.services())
                .forEach((name, arn) -> mountService(
                        name,
                        Function.fromFunctionAttributes(
                                this,
                                "Service-" + name,
                                FunctionAttributes.builder()
                                        .functionArn(arn)
                                        .sameEnvironment(true)
                                        .build())));
        if (config.firewall()) {
            new Firewall(this, "Firewall", api.getDeploymentStage(), config.requestsPerSecond());
        } else {
            Grants.excuse(api, "APIG3", "A web ACL costs money, so the setting waf turns it on.");
        }
        config.domain().ifPresent(this::addDomain);
        url = config.domain().map(domain -> "https://" + domain.name() + "/").orElseGet(api::getUrl);
        Grants.excuse(api, "APIG2", "Each function checks its requests against the live schema.");
        Grants.excuse(api, "APIG4", "Each function authenticates its callers, and some routes are public.");
        Grants.excuse(api, "COG4", "Users come from Rowgate's own store or an OpenID issuer.");
        Grants.excuse(api, "APIG6", "Execution logs would hold query strings, which hold callers' data.");
        Grants.excuse(api, "IAM4", "Only API Gateway assumes the logging role, with the policy made for it.");
    }

    /** Serves {@code /services/NAME} and all below it by a function that does its own authentication. */
    public void mountService(String name, IFunction function) {
        mount("/services/" + name, function);
        mount("/services/" + name + "/{proxy+}", function);
    }

    public RestApi rest() {
        return api;
    }

    public String url() {
        return url;
    }

    private void mount(String path, IFunction function) {
        IResource resource = path.equals("/") ? api.getRoot() : api.getRoot().resourceForPath(path);
        // One permission for the API, since one for each path would outgrow a function's policy.
        resource.addMethod(
                "ANY",
                LambdaIntegration.Builder.create(function)
                        .scopePermissionToMethod(false)
                        .build());
    }

    private void addDomain(Config.Domain config) {
        DomainName domain = api.addDomainName(
                "Domain",
                DomainNameOptions.builder()
                        .domainName(config.name())
                        .certificate(Certificate.fromCertificateArn(this, "Certificate", config.certificateArn()))
                        .securityPolicy(SecurityPolicy.TLS_1_2)
                        .build());
        config.hostedZoneId()
                .ifPresent(zone -> CfnRecordSet.Builder.create(this, "Record")
                        .hostedZoneId(zone)
                        .name(config.name())
                        .type("A")
                        .aliasTarget(CfnRecordSet.AliasTargetProperty.builder()
                                .dnsName(domain.getDomainNameAliasDomainName())
                                .hostedZoneId(domain.getDomainNameAliasHostedZoneId())
                                .build())
                        .build());
    }

    /** The route and not the path, which is a caller's text and would go into the JSON unescaped. */
    private static AccessLogFormat accessLogFormat() {
        var format = Json.object();
        new TreeMap<>(Map.of(
                        "requestId", "requestId",
                        "time", "requestTimeEpoch",
                        "source", "identity.sourceIp",
                        "method", "httpMethod",
                        "route", "resourcePath",
                        "status", "status",
                        "length", "responseLength",
                        "latency", "responseLatency",
                        "error", "error.responseType"))
                .forEach((field, variable) -> format.put(field, "$context." + variable));
        return AccessLogFormat.custom(format.toString());
    }
}
