package dev.rowgate.cluster.step;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * One move of an operation. A step is plain data, so that it can be shown in a dry run and kept in the journal.
 *
 * <p>Its worker may be cut off at any moment, and the step then runs again. So each step looks at the servers before it
 * acts, does nothing that is already done, and checks anew whatever makes it safe.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "step")
public sealed interface Step permits AccountStep, GroupStep, MemberStep, MetadataStep, ServerStep, ControlStep {
    /** A sentence for the operator. */
    String describe();

    Outcome run(Context context);

    /** How long the step may go on waiting or retrying while its progress stands still. */
    default Duration patience() {
        return Duration.ofMinutes(2);
    }

    /** Every kind of step, for reading the journal. */
    static List<Class<?>> kinds() {
        return Stream.of(Step.class.getPermittedSubclasses())
                .<Class<?>>flatMap(family -> Stream.of(family.getPermittedSubclasses()))
                .toList();
    }
}
