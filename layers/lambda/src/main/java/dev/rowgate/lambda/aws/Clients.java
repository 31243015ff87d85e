package dev.rowgate.lambda.aws;

import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.client.builder.AwsClientBuilder;
import software.amazon.awssdk.awscore.client.builder.AwsSyncClientBuilder;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;

/** Makes AWS clients. Region, endpoint and credentials come from the SDK's usual places. */
public final class Clients {
    private static final Duration ATTEMPT_LIMIT = Duration.ofSeconds(3);

    private Clients() {}

    /** The client is built at first use, so that a snapshot holds neither it nor its credentials. */
    public static <B extends AwsClientBuilder<B, C> & AwsSyncClientBuilder<B, C>, C> Supplier<C> lazy(
            Supplier<B> builder) {
        return new Supplier<>() {
            private @Nullable C client;

            @Override
            public synchronized C get() {
                if (client == null) {
                    client = builder.get()
                            .httpClientBuilder(UrlConnectionHttpClient.builder()
                                    .connectionTimeout(ATTEMPT_LIMIT)
                                    .socketTimeout(ATTEMPT_LIMIT))
                            .build();
                }
                return client;
            }
        };
    }
}
