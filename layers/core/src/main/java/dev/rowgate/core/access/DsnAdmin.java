package dev.rowgate.core.access;

import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.error.Limits;
import dev.rowgate.core.identity.Caller;
import dev.rowgate.core.identity.Permission;
import dev.rowgate.core.sql.Sql;
import dev.rowgate.core.state.Documents;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** What one caller may do to data source names and the grants on them. */
public record DsnAdmin(Access access, Caller caller, Deadline deadline) {
    /** Without those that the caller can neither read nor manage. */
    public List<Dsn> list() {
        Grants.Held held = access.held(caller, deadline);
        return access.state.read(deadline, Documents.DSN::all).stream()
                .map(Dsn::fromStored)
                .filter(dsn -> {
                    Rights rights = new Rights(caller, Optional.of(dsn), held);
                    return rights.mayUse(Action.READ) || rights.mayManage();
                })
                .toList();
    }

    /** Does not try to connect. */
    public Dsn create(Dsn definition, String password) {
        caller.require(Permission.DSN_ADMIN);
        definition.check();
        Dsn dsn = definition.with(
                password.isEmpty() ? "" : access.seal(definition, password),
                definition.secured(),
                definition.restricted());
        return access.state.change(deadline, session -> {
            if (Documents.DSN.find(session, dsn.name()).isPresent()) {
                throw Failure.conflict("data source name already exists: " + dsn.name());
            }
            Documents.DSN.save(session, dsn.name(), dsn.toStored());
            if (dsn.restricted()) {
                Grants.add(session, Grantee.user(caller.name()), Securable.dsn(dsn.name()), Action.ON_DSN);
            }
            return dsn;
        });
    }

    public Dsn get(String name) {
        Rights rights = access.rights(caller, Optional.of(name), deadline);
        rights.requireManage();
        return rights.dsn().orElseThrow();
    }

    public Dsn update(String name, Optional<String> password, Optional<Boolean> secured, Optional<Boolean> restricted) {
        return change(name, (session, old) -> {
            Dsn dsn = old.with(
                    password.map(text -> access.seal(old, text)).orElse(old.sealedPassword()),
                    secured.orElse(old.secured()),
                    restricted.orElse(old.restricted()));
            Documents.DSN.save(session, name, dsn.toStored());
            if (!dsn.restricted()) {
                Grants.removeAll(session, Securable.dsn(name));
            }
            return dsn;
        });
    }

    /** Its grants go with it. Its database is left alone. */
    public Dsn delete(String name) {
        return change(name, (session, dsn) -> {
            Documents.DSN.delete(session, name);
            Grants.remove(session, Sql.of("dsn = ?", name));
            return dsn;
        });
    }

    public List<Grant> grants(String name) {
        Securable on = Securable.dsn(get(name).name());
        return access.state.read(deadline, session -> Grants.find(session, Grants.on(on)));
    }

    /** All or nothing. A DSN with a grant would be pointless if it stayed open, so each becomes restricted. */
    public void edit(List<Grant.Edit> edits) {
        Limits.checkRows(edits.size());
        List<String> names = edits.stream()
                .map(edit -> edit.grant().on().dsn())
                .distinct()
                .map(name -> get(name).name())
                .toList();
        access.state.change(deadline, session -> {
            for (String name : names) {
                Dsn dsn = Access.find(session, name);
                Documents.DSN.save(
                        session,
                        name,
                        dsn.with(dsn.sealedPassword(), dsn.secured(), true).toStored());
            }
            edits.forEach(edit -> Grants.apply(session, edit));
            return true;
        });
    }

    private Dsn change(String name, BiFunction<Session, Dsn, Dsn> work) {
        String managed = get(name).name();
        return access.state.change(deadline, session -> work.apply(session, Access.find(session, managed)));
    }
}
