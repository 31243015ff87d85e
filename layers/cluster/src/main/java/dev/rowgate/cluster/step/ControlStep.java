package dev.rowgate.cluster.step;

import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.observe.Memory;
import dev.rowgate.cluster.store.Store;

/** Steps that touch no server, only what is kept outside the cluster. */
public sealed interface ControlStep extends Step {
    record Retire(String clusterId) implements ControlStep {
        @Override
        public String describe() {
            return "Forget the cluster, so that the scheduled check never brings it back";
        }

        @Override
        public Outcome run(Context context) {
            Memory.retire(context.store(), clusterId);
            return Outcome.DONE;
        }
    }

    record AcceptLoss(GtidSet lost) implements ControlStep {
        @Override
        public String describe() {
            return "Carry on without the committed transactions " + lost;
        }

        @Override
        public Outcome run(Context context) {
            Memory.writeOff(context.store(), lost);
            return Outcome.DONE;
        }
    }

    record Pause(boolean paused) implements ControlStep {
        private static final String KEY = "paused";

        public static boolean holds(Store store) {
            return store.read(KEY)
                    .filter(document -> Boolean.parseBoolean(document.text()))
                    .isPresent();
        }

        @Override
        public String describe() {
            return paused ? "Have the scheduled check report but not repair" : "Let the scheduled check repair again";
        }

        @Override
        public Outcome run(Context context) {
            context.store().overwrite(KEY, Boolean.toString(paused));
            return Outcome.DONE;
        }
    }
}
