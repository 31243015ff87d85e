package dev.rowgate.cluster.diagnose;

import java.util.List;

/**
 * A named state, and what is to be done about it.
 *
 * @param repairs in the order in which to make them
 * @param concerns what only a person can settle, if it does not pass by itself
 */
public record Diagnosis(ClusterState state, List<Repair> repairs, List<String> concerns) {
    static Diagnosis reportOnly(ClusterState state, List<String> concerns) {
        return new Diagnosis(state, List.of(), concerns);
    }
}
