package dev.rowgate.aws.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rowgate.aws.Main;
import dev.rowgate.aws.RowgateStack;
import dev.rowgate.aws.functions.Packages;
import dev.rowgate.core.json.Json;
import dev.rowgate.sandbox.Folders;
import io.github.cdklabs.cdknag.AwsSolutionsChecks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import software.amazon.awscdk.App;
import software.amazon.awscdk.Aspects;
import software.amazon.awscdk.cxapi.CloudAssembly;
import software.amazon.awscdk.cxapi.SynthesisMessageLevel;

/** The app, synthesised as cdk.json has it, with cdk-nag looking on. */
public record Synthesis(Path folder, JsonNode template, List<String> complaints) {
    public static final Path ROOT = Path.of(System.getProperty("rowgate.root"));
    public static final Path MODULE = ROOT.resolve("infra/aws");

    private static final JsonNode CDK_JSON = read(MODULE.resolve("cdk.json"));
    private static final Packages PACKAGES = new Packages(ROOT, MODULE.resolve("target/packages"));
    private static Synthesis standard;

    /** With no setting given. This is the one that a build leaves behind. */
    public static synchronized Synthesis standard() {
        if (standard == null) {
            standard = of(MODULE.resolve(CDK_JSON.path("output").asText()), Map.of(), PACKAGES);
        }
        return standard;
    }

    public static Synthesis of(Path folder, Map<String, ?> settings) {
        return of(folder, settings, PACKAGES);
    }

    @SuppressWarnings("unchecked")
    public static Synthesis of(Path folder, Map<String, ?> settings, Packages packages) {
        Folders.deleteTree(folder);
        Map<String, Object> context =
                new HashMap<>(new ObjectMapper().convertValue(CDK_JSON.get("context"), Map.class));
        context.putAll(settings);
        App app =
                App.Builder.create().outdir(folder.toString()).context(context).build();
        RowgateStack stack = Main.define(app, packages);
        Aspects.of(app).add(new AwsSolutionsChecks());
        CloudAssembly assembly = app.synth();
        return new Synthesis(
                folder,
                read(folder.resolve(stack.getTemplateFile())),
                assembly.getStackByName(stack.getStackName()).getMessages().stream()
                        .filter(message -> message.getLevel() != SynthesisMessageLevel.INFO)
                        .map(message ->
                                message.getId() + ": " + message.getEntry().getData())
                        .toList());
    }

    public static JsonNode read(Path file) {
        try {
            return Json.parse(Files.readString(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** What the CDK's CloudFormation validator found. */
    public List<JsonNode> violations() {
        return read(folder.resolve("validation-report.json"))
                .required("pluginReports")
                .findValues("violations")
                .stream()
                .flatMap(JsonNode::valueStream)
                .toList();
    }

    /** By logical id. */
    public SortedMap<String, JsonNode> resources(String type) {
        SortedMap<String, JsonNode> found = new TreeMap<>();
        template.get("Resources").properties().stream()
                .filter(entry -> entry.getValue().get("Type").asText().equals(type))
                .forEach(entry -> found.put(entry.getKey(), entry.getValue()));
        return found;
    }

    public List<JsonNode> properties(String type) {
        return resources(type).values().stream()
                .map(resource -> resource.get("Properties"))
                .toList();
    }

    /** The one resource whose logical id is this and a hash. */
    public JsonNode resource(String id) {
        List<JsonNode> found = template.get("Resources").properties().stream()
                .filter(entry -> withoutHash(entry.getKey()).equals(id))
                .map(Map.Entry::getValue)
                .toList();
        if (found.size() != 1) {
            throw new AssertionError(found.size() + " resources are called " + id);
        }
        return found.get(0);
    }

    public List<String> dependenciesOf(String id) {
        return resource(id)
                .path("DependsOn")
                .valueStream()
                .map(other -> withoutHash(other.asText()))
                .toList();
    }

    /** The folder that is uploaded under this key. */
    public Path asset(String key) {
        return folder.resolve("asset." + key.replaceAll(".*([0-9a-f]{64})\\.zip.*", "$1"));
    }

    /** A value as text, with the name of whatever it refers to in place of each reference. */
    public static String text(JsonNode value) {
        if (value.has("Fn::Join")) {
            JsonNode join = value.get("Fn::Join");
            return String.join(
                    join.get(0).asText(),
                    join.get(1).valueStream().map(Synthesis::text).toList());
        }
        if (value.has("Fn::Base64")) {
            return text(value.get("Fn::Base64"));
        }
        if (value.has("Ref") || value.has("Fn::GetAtt")) {
            return withoutHash(
                    value.path("Ref").asText(value.at("/Fn::GetAtt/0").asText()));
        }
        return value.isValueNode() ? value.asText() : value.toString();
    }

    public static String withoutHash(String logicalId) {
        return logicalId.replaceAll("[0-9A-F]{8}$", "");
    }
}
