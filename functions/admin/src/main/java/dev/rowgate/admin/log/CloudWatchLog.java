package dev.rowgate.admin.log;

import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.error.Failure;
import dev.rowgate.lambda.aws.Clients;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Supplier;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.cloudwatchlogs.CloudWatchLogsClient;
import software.amazon.awssdk.services.cloudwatchlogs.model.FilterLogEventsRequest;
import software.amazon.awssdk.services.cloudwatchlogs.model.FilterLogEventsResponse;

/** The log group that the functions write to on AWS. */
public record CloudWatchLog(String name, Supplier<CloudWatchLogsClient> client) implements LogStore {
    /** The group also holds the runtime's reports and the metrics. */
    private static final String ROWGATES_OWN = "{ $.class = * }";

    CloudWatchLog(String name) {
        this(name, Clients.lazy(CloudWatchLogsClient::builder));
    }

    @Override
    public void scan(Instant since, Instant until, Deadline deadline, Consumer<String> eachLine) {
        FilterLogEventsRequest request = FilterLogEventsRequest.builder()
                .logGroupName(name)
                .filterPattern(ROWGATES_OWN)
                .startTime(since.toEpochMilli())
                .endTime(until.toEpochMilli() - 1)
                .build();
        try {
            for (FilterLogEventsResponse page : client.get().filterLogEventsPaginator(request)) {
                LogFilter.checkTime(deadline);
                page.events().forEach(event -> eachLine.accept(event.message().strip()));
            }
        } catch (SdkException e) {
            throw new Failure(Failure.Kind.UNAVAILABLE, "CloudWatch Logs did not answer; try again", e);
        }
    }

    @Override
    public boolean seeksByTime() {
        return true;
    }

    /** The group's retention does this. */
    @Override
    public int prune(int keep) {
        return 0;
    }
}
