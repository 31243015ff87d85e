package dev.rowgate.cluster.server;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.model.Json;
import java.util.List;

/**
 * The latest clone onto a server.
 *
 * @param began tells one clone from the next; empty if there has been none
 * @param percent of the current stage
 */
public record CloneStatus(String began, String state, String stage, String stageState, double percent, String error) {
    public static final CloneStatus NONE = new CloneStatus("", "", "", "", 0, "");

    public static CloneStatus read(Session server) {
        List<Row> rows = server.query("""
                SELECT s.begin_time, s.state, s.error_message, p.stage, p.state AS stage_state, p.estimate, p.data
                FROM performance_schema.clone_status s
                LEFT JOIN performance_schema.clone_progress p ON p.state <> 'Not Started'
                ORDER BY FIELD(p.stage, 'DROP DATA', 'FILE COPY', 'PAGE COPY', 'REDO COPY', 'FILE SYNC', 'RESTART', 'RECOVERY')""");
        if (rows.isEmpty()) {
            return NONE;
        }
        Row latest = rows.get(rows.size() - 1);
        long estimate = latest.number("estimate");
        double whole = latest.has("stage_state", "Completed") ? 100 : 0;
        return new CloneStatus(
                latest.text("begin_time"),
                latest.text("state"),
                latest.text("stage"),
                latest.text("stage_state"),
                estimate == 0 ? whole : Math.min(100, 100.0 * latest.number("data") / estimate),
                latest.text("error_message"));
    }

    public boolean hasFailed() {
        return state.equals("Failed");
    }

    /** The copy is reported complete before the restart that puts it to use. */
    public boolean isFinished() {
        return state.equals("Completed") && stage.equals("RECOVERY");
    }

    public boolean isRunning() {
        return !began.isEmpty() && !hasFailed() && !isFinished();
    }

    public ObjectNode toJson() {
        return Json.object()
                .put("cloneStartTime", began)
                .put("cloneState", state)
                .put("currentStage", stage)
                .put("currentStageProgress", percent)
                .put("currentStageState", stageState);
    }
}
