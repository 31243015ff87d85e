package dev.rowgate.cluster.observe;

import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.Platform;
import dev.rowgate.cluster.model.Platform.Power;
import dev.rowgate.cluster.observe.Statistics.Depth;
import dev.rowgate.cluster.server.Connector;
import dev.rowgate.cluster.server.ServerException;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.cluster.store.Store;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Asks every server at once, follows the addresses that they name, and returns on time whoever hangs. */
public record Observer(Connector connector, Platform platform, Store store) {
    /** A report is due within five seconds of its request. */
    private static final Duration WHOLE_REPORT = Duration.ofMillis(4300);

    private static final Duration FOR_REPORT = Duration.ofMillis(2500);
    private static final Duration LEAST_FOR_REPORT = Duration.ofSeconds(1);

    private static final Duration FOR_DECISION = Duration.ofSeconds(8);
    private static final Duration STATEMENT_LIMIT = Duration.ofSeconds(3);

    /** @param spent how long the caller has waited already, as when the logon first had to give up on the database */
    public Observation forReport(boolean extended, Duration spent) {
        Duration left = Collections.max(List.of(LEAST_FOR_REPORT, WHOLE_REPORT.minus(spent)));
        return new Round(extended ? Depth.GROUP : Depth.CHANNELS)
                .run(Memory.read(store), List.of(), Collections.min(List.of(FOR_REPORT, left)));
    }

    public Observation forCheck() {
        return Memory.refresh(store, memory -> new Round(Depth.CHANNELS).run(memory, List.of(), FOR_DECISION));
    }

    /** {@code others} are servers to ask besides those that are known. */
    public Observation forDecision(Collection<Address> others) {
        return Memory.refresh(store, memory -> new Round(Depth.NOTHING).run(memory, others, FOR_DECISION));
    }

    /** Questions go out on threads of their own. Their results come back as actions for the one thread that waits. */
    private final class Round {
        private final Depth depth;
        private final BlockingQueue<Runnable> results = new LinkedBlockingQueue<>();
        private final SortedMap<Address, Answer> answers = new TreeMap<>();
        private final SortedMap<Address, Silence> silences = new TreeMap<>();
        private final Map<Address, Power> power = new HashMap<>();
        private int outstanding;

        Round(Depth depth) {
            this.depth = depth;
        }

        Observation run(Memory memory, Collection<Address> others, Duration limit) {
            long deadline = System.nanoTime() + limit.toNanos();
            send(this::askPlatform);
            others.forEach(this::ask);
            Optional.ofNullable(memory.cluster())
                    .ifPresent(known -> known.addresses().forEach(this::ask));
            for (; outstanding > 0; outstanding--) {
                Runnable result = next(deadline);
                if (result == null) {
                    break;
                }
                result.run();
            }
            silences.replaceAll(
                    (address, silence) -> silence.cause() == Silence.Cause.UNKNOWN && power.get(address) == Power.DOWN
                            ? new Silence(Silence.Cause.DOWN, silence.detail())
                            : silence);
            return new Observation(memory.newestMetadata(answers.values()), answers, silences, memory.committed());
        }

        private Runnable askPlatform() {
            try {
                Map<Address, Power> servers = platform.servers();
                return () -> {
                    power.putAll(servers);
                    servers.keySet().forEach(this::ask);
                };
            } catch (RuntimeException e) {
                System.getLogger(Observer.class.getName())
                        .log(System.Logger.Level.WARNING, "The platform did not say which servers are down", e);
                return () -> {};
            }
        }

        private void ask(Address address) {
            if (!answers.containsKey(address) && !silences.containsKey(address)) {
                silences.put(address, new Silence(Silence.Cause.UNKNOWN, "it did not answer in time"));
                send(() -> probe(address));
            }
        }

        private Runnable probe(Address address) {
            try (Session server = connector.open(address, STATEMENT_LIMIT)) {
                Answer answer = Probe.ask(server, depth);
                return () -> {
                    silences.remove(address);
                    answers.put(address, answer);
                    answer.view().forEach(peer -> ask(peer.address()));
                    answer.metadata().ifPresent(cluster -> cluster.addresses().forEach(this::ask));
                };
            } catch (RuntimeException e) {
                boolean denied = e instanceof ServerException failure && failure.isAccessDenied();
                String detail = String.valueOf(e.getMessage()).replace(address + ": ", "");
                return () -> silences.put(
                        address, new Silence(denied ? Silence.Cause.DENIED : Silence.Cause.UNKNOWN, detail));
            }
        }

        private void send(Supplier<Runnable> question) {
            outstanding++;
            Thread thread = new Thread(() -> results.add(question.get()), "cluster-probe");
            thread.setDaemon(true);
            thread.start();
        }

        private @Nullable Runnable next(long deadline) {
            try {
                return results.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return null;
            }
        }
    }
}
