package dev.rowgate.core.access;

import dev.rowgate.core.catalog.InformationSchema;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.error.Limits;
import dev.rowgate.core.identity.Permission;
import dev.rowgate.core.sql.Sql;
import java.util.List;
import java.util.Optional;

/** What one caller may do to the grants on tables. A grant may name a user or table that does not exist yet. */
public record TableGrantAdmin(Access access, Rights rights, Deadline deadline) {
    public Securable table(String name) {
        if (!InformationSchema.isPossibleName(name)) {
            throw Failure.invalid("invalid table name: " + Failure.excerpt(name));
        }
        return Securable.table(rights.dsnName(), name);
    }

    /** Anyone may see their own. */
    public List<Grant> of(Grantee who, String table) {
        if (!who.equals(Grantee.user(rights.caller().name()))) {
            rights.requireManageGrants(table);
        }
        return find(where(table, Optional.of(who)));
    }

    public List<Grant> on(String table) {
        rights.requireManageGrants(table);
        return find(where(table, Optional.empty()));
    }

    /** Every table's, in this data source or in all of them. */
    public List<Grant> all(boolean everyDsn, Optional<Grantee> who) {
        rights.caller().require(Permission.ROOT);
        Sql where =
                Sql.of("object_kind = ? AND (? OR dsn = ?)", Securable.Kind.TABLE.name(), everyDsn, rights.dsnName());
        who.ifPresent(grantee -> where.add(" AND ").add(Grants.to(grantee)));
        return find(where);
    }

    /** Returns what the grantee then holds on the table. */
    public List<Grant> edit(Grantee who, String table, List<Grant.Edit> edits) {
        rights.requireManageGrants(table);
        Limits.checkRows(edits.size());
        return access.state.change(deadline, session -> {
            // A grant that outlived its DSN would pass to the next one of that name.
            rights.dsn().ifPresent(dsn -> Access.find(session, dsn.name()));
            edits.forEach(edit -> Grants.apply(session, edit));
            return Grants.find(session, where(table, Optional.of(who)));
        });
    }

    /** With no grantee, everyone's. */
    public void remove(Optional<Grantee> who, String table) {
        rights.requireManageGrants(table);
        access.state.change(deadline, session -> {
            Grants.remove(session, where(table, who));
            return true;
        });
    }

    private Sql where(String table, Optional<Grantee> who) {
        Sql where = Grants.on(table(table));
        return who.map(grantee -> where.add(" AND ").add(Grants.to(grantee))).orElse(where);
    }

    private List<Grant> find(Sql where) {
        return access.state.read(deadline, session -> Grants.find(session, where));
    }
}
