package dev.rowgate.cluster;

import dev.rowgate.cluster.model.Resources;

/** The server settings of a cluster member: one source for the sandbox and for real machines. */
public final class MemberSettings {
    private MemberSettings() {}

    /**
     * An option file, to which the caller adds paths, port and sizes. Both arguments are text, so that a boot script
     * can pass a placeholder.
     *
     * @param serverId a number from 1 to 4294967295 that no other member has
     * @param reportHost the name under which Router, the other members and Rowgate reach this server
     */
    public static String optionFile(String serverId, String reportHost) {
        return Resources.text(MemberSettings.class, "member.cnf")
                .replace("${server_id}", serverId)
                .replace("${report_host}", reportHost);
    }
}
