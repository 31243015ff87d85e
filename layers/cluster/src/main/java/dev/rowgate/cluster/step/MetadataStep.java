package dev.rowgate.cluster.step;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.metadata.Metadata;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.metadata.Topology.Instance;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Group;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Steps that write the metadata. */
public sealed interface MetadataStep extends Step {
    record Create(Topology cluster) implements MetadataStep {
        @Override
        public String describe() {
            return "Write the metadata of cluster " + cluster.name() + ", with " + Words.list(cluster.addresses());
        }

        @Override
        public Outcome run(Context context) {
            Group group =
                    context.observe(cluster.addresses().toArray(Address[]::new)).requireGroup(cluster.groupName());
            context.write(group, primary -> new Metadata(primary).create(cluster));
            // Observing the cluster once makes it known from now on.
            context.observe(group.primary().address()).requireCluster();
            return Outcome.DONE;
        }
    }

    record Register(Instance member) implements MetadataStep {
        @Override
        public String describe() {
            return "Record " + member.address() + " in the metadata";
        }

        @Override
        public Outcome run(Context context) {
            return change(context, metadata -> metadata.register(member));
        }
    }

    record Unregister(Address member) implements MetadataStep {
        @Override
        public String describe() {
            return "Remove " + member + " from the metadata";
        }

        @Override
        public Outcome run(Context context) {
            return change(context, metadata -> metadata.unregister(member));
        }
    }

    record Rename(String name) implements MetadataStep {
        @Override
        public String describe() {
            return "Rename the cluster to " + name;
        }

        @Override
        public Outcome run(Context context) {
            return change(context, metadata -> metadata.rename(name));
        }
    }

    record Relabel(Address member, String label) implements MetadataStep {
        @Override
        public String describe() {
            return "Label " + member + " as " + label;
        }

        @Override
        public Outcome run(Context context) {
            return change(context, metadata -> metadata.relabel(member, label));
        }
    }

    record RecordMode(boolean multiPrimary) implements MetadataStep {
        @Override
        public String describe() {
            return "Record " + (multiPrimary ? "multi" : "single") + "-primary mode in the metadata";
        }

        @Override
        public Outcome run(Context context) {
            return change(context, metadata -> metadata.setMultiPrimary(multiPrimary));
        }
    }

    /** A JSON merge patch of one member's attributes, or of the cluster's if there is no member. */
    record Patch(@Nullable Address member, ObjectNode patch) implements MetadataStep {
        @Override
        public String describe() {
            return "Record for " + (member == null ? "the cluster" : member) + ": " + patch;
        }

        @Override
        public Outcome run(Context context) {
            return change(context, metadata -> {
                if (member == null) {
                    metadata.patchCluster(patch);
                } else {
                    metadata.patchInstance(member, patch);
                }
            });
        }
    }

    record RemoveRouter(String name) implements MetadataStep {
        @Override
        public String describe() {
            return "Remove Router " + Words.quoted(name) + " from the metadata";
        }

        @Override
        public Outcome run(Context context) {
            return change(context, metadata -> metadata.removeRouter(name));
        }
    }

    record Drop(Address member, String groupName) implements MetadataStep {
        @Override
        public String describe() {
            return "Drop the metadata schema on every member of the group";
        }

        @Override
        public Outcome run(Context context) {
            context.write(context.observe(member).requireGroup(groupName), primary -> new Metadata(primary).drop());
            return Outcome.DONE;
        }
    }

    record DropLocally(Address server) implements MetadataStep {
        @Override
        public String describe() {
            return "Drop the metadata schema on " + server + " alone";
        }

        @Override
        public Outcome run(Context context) {
            return context.on(server, session -> session.locally(new Metadata(session)::drop));
        }
    }

    private static Outcome change(Context context, Consumer<Metadata> change) {
        return context.write(primary -> primary.inTransaction(() -> change.accept(new Metadata(primary))));
    }
}
