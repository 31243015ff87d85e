package dev.rowgate.core.engine;

import dev.rowgate.core.sql.SqlStatement;

/** How far a batch of steps has come, and how much of it MySQL has committed along the way, as it does around DDL. */
public final class Progress {
    private int step;
    private int committedThrough;
    private boolean stepInDoubt;
    private boolean anyCommit;

    /** Steps count from 1. */
    public void enter(int number) {
        step = number;
    }

    public int step() {
        return step;
    }

    /** The steps from 1 to this one stay, whatever happens next. */
    public int committedThrough() {
        return committedThrough;
    }

    /** Whether the step that failed, a procedure call, may have committed some of its own work first. */
    public boolean isStepInDoubt() {
        return stepInDoubt;
    }

    boolean hasCommitted() {
        return anyCommit;
    }

    void committed(boolean stepSucceeded, SqlStatement.Effect effect) {
        anyCommit = true;
        committedThrough = stepSucceeded ? step : step - 1;
        stepInDoubt = !stepSucceeded && effect != SqlStatement.Effect.DEFINITION;
    }
}
