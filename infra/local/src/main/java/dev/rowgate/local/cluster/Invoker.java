package dev.rowgate.local.cluster;

import com.amazonaws.services.lambda.runtime.RequestHandler;
import dev.rowgate.cluster.ClusterAdmin;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.clusterfunction.CheckFunction;
import dev.rowgate.clusterfunction.ClusterServices;
import dev.rowgate.clusterfunction.WorkerFunction;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.lambda.Environment;
import dev.rowgate.local.gateway.LocalContext;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Stands in for EventBridge's schedule and for Lambda's asynchronous invocations. */
public final class Invoker implements AutoCloseable {
    private static final Duration CHECK_EVERY = Duration.ofSeconds(2);
    private static final Duration LAMBDA_LIMIT = Duration.ofMinutes(15);
    /** For a worker to finish its step and hand the operation back. */
    private static final Duration TIME_TO_STOP = Duration.ofSeconds(5);

    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(2, task -> {
        Thread thread = new Thread(task, "cluster");
        thread.setDaemon(true);
        return thread;
    });
    private final ClusterServices services;
    private final WorkerFunction worker;
    private String lastFindings = "";

    @SuppressWarnings("FutureReturnValueIgnored") // The schedule is stopped as a whole.
    public Invoker(Environment environment, ClusterAdmin admin) {
        this.services = new ClusterServices(admin, this::startWorker);
        this.worker = new WorkerFunction(environment, services);
        CheckFunction check = new CheckFunction(
                new Environment(
                        environment.settings(),
                        environment.secrets(),
                        line -> logIfNews(line, environment.log()),
                        environment.clock()),
                services);
        threads.scheduleWithFixedDelay(() -> invoke(check), 0, CHECK_EVERY.toMillis(), TimeUnit.MILLISECONDS);
    }

    public ClusterServices services() {
        return services;
    }

    @Override
    public void close() throws InterruptedException {
        threads.shutdownNow();
        threads.awaitTermination(TIME_TO_STOP.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void startWorker() {
        if (!threads.isShutdown()) {
            threads.execute(() -> invoke(worker));
        }
    }

    /** Checks come so often here that only a change is worth a line. */
    private synchronized void logIfNews(String line, Consumer<String> log) {
        String findings = Json.parseObject(line)
                .withObjectProperty("args")
                .without("lagSeconds")
                .toString();
        if (!findings.equals(lastFindings)) {
            lastFindings = findings;
            log.accept(line);
        }
    }

    private void invoke(RequestHandler<Map<String, Object>, ?> function) {
        try {
            function.handleRequest(Map.of(), new LocalContext("cluster", Deadline.after(LAMBDA_LIMIT)));
        } catch (RuntimeException e) {
            // As on Lambda, one failed invocation does not end the schedule.
            if (!threads.isShutdown()) {
                System.getLogger(Invoker.class.getName()).log(System.Logger.Level.ERROR, "A cluster task failed", e);
            }
        }
    }
}
