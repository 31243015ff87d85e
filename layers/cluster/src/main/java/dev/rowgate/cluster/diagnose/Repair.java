package dev.rowgate.cluster.diagnose;

import dev.rowgate.cluster.model.Address;

/** Something that the scheduled check may do without being asked. */
public sealed interface Repair {
    Address member();

    String describe();

    /** For a member that has only fallen behind. */
    record Rejoin(Address member) implements Repair {
        @Override
        public String describe() {
            return "rejoin " + member;
        }
    }

    /** For an empty server that stands at a member's address. */
    record CloneBlank(Address member) implements Repair {
        @Override
        public String describe() {
            return "clone onto " + member;
        }
    }

    /** Makes the partition of this member the whole group. */
    record ForceQuorum(Address member) implements Repair {
        @Override
        public String describe() {
            return "force quorum on " + member;
        }
    }

    record Reboot(Address member) implements Repair {
        @Override
        public String describe() {
            return "reboot from " + member;
        }
    }
}
