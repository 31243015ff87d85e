package dev.rowgate.lambda.aws;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.mysql.cj.jdbc.NonRegisteringDriver;
import dev.rowgate.core.db.Database;
import dev.rowgate.core.json.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.http.AbortableInputStream;
import software.amazon.awssdk.http.ExecutableHttpRequest;
import software.amazon.awssdk.http.HttpExecuteRequest;
import software.amazon.awssdk.http.HttpExecuteResponse;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.SdkHttpResponse;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;

/** Loads what a first request needs before the snapshot is taken, without a connection or a secret. */
final class Priming {
    private Priming() {}

    static void run() {
        List.of(Database.class, Priming.class, NonRegisteringDriver.class).forEach(Priming::loadJarOf);
        try (SecretsManagerClient client = SecretsManagerClient.builder()
                .region(Region.US_EAST_1)
                .credentialsProvider(() -> AwsBasicCredentials.create("priming", "priming"))
                .httpClient(new NoNetwork())
                .build()) {
            Json.parse(
                    client.getSecretValue(secret -> secret.secretId("priming")).secretString());
        }
    }

    /** The classes are not initialised, so none of them can seed a generator or start a thread. */
    private static void loadJarOf(Class<?> member) {
        try (JarFile jar = new JarFile(
                member.getProtectionDomain().getCodeSource().getLocation().getPath())) {
            jar.stream()
                    .map(JarEntry::getName)
                    .filter(name -> name.endsWith(".class") && !name.contains("/x/") && !name.contains("xdevapi"))
                    .forEach(name ->
                            load(name.substring(0, name.lastIndexOf('.')).replace('/', '.')));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void load(String name) {
        try {
            Class.forName(name, false, Priming.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError e) {
            // It belongs to an optional feature of the driver, whose library is not packaged.
        }
    }

    /** Answers from memory, so that the SDK's signing and parsing run once. */
    private static final class NoNetwork implements SdkHttpClient, ExecutableHttpRequest {
        @Override
        public ExecutableHttpRequest prepareRequest(HttpExecuteRequest request) {
            return this;
        }

        @Override
        public HttpExecuteResponse call() {
            byte[] body = "{\"SecretString\": \"{}\"}".getBytes(UTF_8);
            return HttpExecuteResponse.builder()
                    .response(SdkHttpResponse.builder().statusCode(200).build())
                    .responseBody(AbortableInputStream.create(new ByteArrayInputStream(body)))
                    .build();
        }

        @Override
        public void abort() {}

        @Override
        public void close() {}
    }
}
