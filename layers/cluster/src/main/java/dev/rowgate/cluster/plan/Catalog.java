package dev.rowgate.cluster.plan;

import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Observer;
import dev.rowgate.cluster.server.Privileges;
import dev.rowgate.cluster.step.ControlStep;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Every operation: its name, what it takes and who plans it. */
public final class Catalog {
    /** Whether a request names an instance. */
    public enum Target {
        NONE,
        OPTIONAL,
        REQUIRED
    }

    /** @param options null where the planner itself knows which there are */
    private record Entry(Target target, @Nullable List<String> options, Function<Situation, Plan> planner) {}

    public static final String CANCEL = "cancelOperation";

    private static final String MEMBER = "label localAddress ipAllowlist memberWeight exitStateAction autoRejoinTries";
    private static final String ACCOUNT =
            "user password update requireCertIssuer requireCertSubject passwordExpiration";
    private static final Map<String, Entry> ENTRIES = new LinkedHashMap<>();

    static {
        add("checkInstanceConfiguration", Target.REQUIRED, "", Preparation::checkConfiguration);
        add(
                "configureInstance",
                Target.REQUIRED,
                "restart applierWorkerThreads clusterAdmin clusterAdminPassword",
                Preparation::configure);
        add("checkInstanceState", Target.REQUIRED, "", Preparation::checkState);
        add("setupAdminAccount", Target.NONE, ACCOUNT, situation -> Accounts.setUp(situation, Privileges.ADMIN));
        add("setupRouterAccount", Target.NONE, ACCOUNT, situation -> Accounts.setUp(situation, Privileges.ROUTER));
        add("resetRecoveryAccountsPassword", Target.NONE, "force", Accounts::resetRecoveryPasswords);
        add(
                "createCluster",
                Target.REQUIRED,
                "name adoptFromGR force " + Creation.GROUP_OPTIONS
                        + " disableClone gtidSetIsComplete replicationAllowedHost " + MEMBER,
                Creation::create);
        add("addInstance", Target.REQUIRED, "recoveryMethod " + MEMBER, Membership::add);
        add("rejoinInstance", Target.REQUIRED, "recoveryMethod localAddress ipAllowlist", Membership::rejoin);
        add("removeInstance", Target.REQUIRED, "force", Membership::remove);
        add(
                "rescan",
                Target.NONE,
                "addInstances removeInstances addUnmanaged removeObsolete updateTopologyMode force",
                Rescan::rescan);
        add("dissolve", Target.NONE, "force", Dissolution::dissolve);
        add("dropMetadataSchema", Target.OPTIONAL, "force clearReadOnly", Dissolution::dropMetadata);
        add("removeRouterMetadata", Target.NONE, "routerDef", Dissolution::removeRouter);
        add("setPrimaryInstance", Target.REQUIRED, "runningTransactionsTimeout", Roles::setPrimary);
        add("switchToMultiPrimaryMode", Target.NONE, "", Roles::switchToMultiPrimary);
        add("switchToSinglePrimaryMode", Target.OPTIONAL, "", Roles::switchToSinglePrimary);
        ENTRIES.put("setOption", new Entry(Target.NONE, null, Tuning::setOption));
        ENTRIES.put("setInstanceOption", new Entry(Target.REQUIRED, null, Tuning::setOption));
        add("forceQuorumUsingPartitionOf", Target.REQUIRED, "force", Recovery::forceQuorum);
        add(
                "rebootClusterFromCompleteOutage",
                Target.OPTIONAL,
                "force primary rejoinInstances removeInstances switchCommunicationStack",
                Recovery::reboot);
        add(
                "pauseHealing",
                Target.NONE,
                "",
                any -> Plan.of(List.of(new ControlStep.Pause(true)), "Healing is paused."));
        add("resumeHealing", Target.NONE, "", any -> Plan.of(List.of(new ControlStep.Pause(false)), "Healing is on."));
        add(
                CANCEL,
                Target.NONE,
                "id",
                any -> Plan.nothing(
                        "Operation " + Words.quoted(any.options().required("id")) + " takes no further step."));
    }

    private Catalog() {}

    public static List<String> names() {
        return List.copyOf(ENTRIES.keySet());
    }

    public static Target target(String operation) {
        return entry(operation).target();
    }

    /** Whether the operation changes no server, and so has no need of the lock. */
    public static boolean isLockFree(Request request) {
        return request.isDryRun()
                || Set.of("checkInstanceConfiguration", "checkInstanceState", "pauseHealing", "resumeHealing", CANCEL)
                        .contains(request.operation());
    }

    /** Rejects what is wrong whatever state the servers are in. */
    public static void validate(Request request) {
        Entry entry = entry(request.operation());
        if (entry.target() == Target.NONE && request.instance() != null) {
            throw ClusterException.invalid(request.operation() + " takes no instance.");
        }
        if (entry.target() == Target.REQUIRED && request.instance() == null) {
            throw ClusterException.invalid(request.operation() + " needs \"instance\": host:port.");
        }
        List<String> known = entry.options();
        request.options().fieldNames().forEachRemaining(name -> {
            if (known != null && !known.contains(name)) {
                throw ClusterException.invalid("Unknown option " + Words.quoted(name) + ". " + request.operation()
                        + " takes " + Words.list(known) + ".");
            }
        });
    }

    /** Looks at the servers and changes nothing. */
    public static Plan plan(Request request, Observer observer) {
        Situation situation = new Situation(request, observer);
        boolean forced = situation.options().flag("force");
        Plan plan = entry(request.operation()).planner().apply(situation);
        if (plan.needsForce() && !forced && !request.isDryRun()) {
            throw ClusterException.refused(String.join(" ", plan.losses()) + " To go ahead with " + request.operation()
                    + ", set the option force.");
        }
        return plan;
    }

    private static Entry entry(String operation) {
        Entry entry = ENTRIES.get(operation);
        if (entry == null) {
            throw ClusterException.invalid(
                    "Unknown operation " + Words.quoted(operation) + ". There are: " + Words.list(names()) + ".");
        }
        return entry;
    }

    private static void add(String name, Target target, String options, Function<Situation, Plan> planner) {
        ENTRIES.put(
                name, new Entry(target, List.of((options + " dryRun").strip().split(" ")), planner));
    }
}
