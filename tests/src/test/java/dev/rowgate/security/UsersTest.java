package dev.rowgate.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowgate.testing.Client;
import dev.rowgate.testing.Reply;
import dev.rowgate.testing.SecuredTest;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsersTest extends SecuredTest {
    private static final String USERS = "/admin/users";

    @Test
    void aUsersLife() {
        Reply created = admin.post(
                        USERS,
                        "{`name`:`Clerk One`,`password`:`first`,`permissions`:[`Sales`,`EGO.LOGON`],`claims`:{`tenant`:9007199254740993}}")
                .is(201);
        created.has("/name", "`clerk one`")
                .has("/password", "`********`")
                .has("/permissions", "[`Sales`,`ego.logon`]")
                .has("/claims", "{`tenant`:9007199254740993}");
        String location = created.headers().get("Location");
        assertThat(location).isEqualTo("/admin/users/clerk%20one");
        admin.post(USERS, "{`name`:`CLERK ONE`,`password`:`x`}").refused(409, "clerk one");
        assertThat(admin.get(USERS + "/?start=1&limit=1").each("/items", "name"))
                .containsExactly("clerk one");

        Client clerk = api.anonymous().bearer(api.anonymous().logon("Clerk One", "first"));
        admin.patch(location, "{`permissions`:[`+ego.sql`,`-sales`,`other`]}")
                .ok()
                .has("/permissions", "[`ego.logon`,`ego.sql`,`other`]");
        admin.put(location, admin.get(location).json()).ok().has("/claims/tenant", "9007199254740993");
        clerk.get("/services/admin/authenticate").ok().has("/Permissions", "[`ego.logon`,`ego.sql`,`other`]");

        admin.patch(location, "{`name`:`clerk one`,`password`:`second`}").ok();
        clerk.get("/tables").refused(403, "no longer valid");
        api.anonymous().basic("clerk one", "first").get("/tables").refused(403);
        api.anonymous().basic("clerk one", "second").get("/tables").ok();
        admin.put(location, "{`permissions`:[]}").ok().has("/claims", "{}");
        api.anonymous().basic("clerk one", "second").get("/tables").refused(403, "ego.logon");
    }

    @Test
    void aDeletedUsersTokensAndGrantsDoNotPassToANamesake() {
        api.execute("CREATE TABLE t (a INT)");
        Client first = user("clerk");
        grant("/tables/t", "clerk", "read");
        first.get("/tables/t/rows").ok();
        admin.delete(USERS + "/clerk").ok();
        admin.get(USERS + "/clerk").refused(404, "clerk");
        Client second = user("clerk");
        first.get("/tables").refused(403);
        second.get("/tables/t/rows").refused(403, "privilege");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{`name`:`admin`,`password`:`x`,`nickname`:`y`}        | invalid field in the user: nickname",
                "{`name`:`admin`,`password`:`x`,`permissions`:[`logon`]} | conflicts with reserved name; did you intend to use ego.logon",
                "{`name`:`a`,`password`:`x`,`permissions`:[`ego.all`]} | invalid permission name: ego.all",
                "{`name`:`a`,`password`:`x`,`permissions`:[` `]}       | invalid permission name",
                "{`name`:`a`,`password`:`x`,`permissions`:`ego.root`}  | array of strings",
                "{`name`:`a`,`password`:`x`,`claims`:[1]}              | claims",
                "{`name`:`a`}                                          | needs a password",
                "{`name`:`a:b`,`password`:`x`}                         | colon",
                "{`name`:`a\\nb`,`password`:`x`}                       | invalid user name",
                "{`password`:`x`}                                      | name"
            })
    void aBadUserIsRefused(String body, String cause) {
        admin.post(USERS, body).refused(400, cause);
        admin.get(USERS).counts(1);
    }

    @Test
    void aServerAdministratorCannotRiseAboveThemselves() {
        Client operator = user("operator", "ego.server.admin");
        user("clerk");
        operator.patch(USERS + "/operator", "{`permissions`:[`ego.root`]}").refused(403, "ego.root");
        operator.post(USERS, "{`name`:`b`,`password`:`x`,`permissions`:[`ego.sql`]}")
                .refused(403, "ego.sql");
        operator.patch(USERS + "/admin", "{`password`:`mine now`}").refused(403, "ego.root");
        operator.delete(USERS + "/admin").refused(403);
        operator.patch(USERS + "/operator", "{`claims`:{`tenant`:1}}").refused(403);
        operator.patch(USERS + "/clerk", "{`name`:`other`}").refused(400, "path");
        operator.patch(USERS + "/clerk", "{`permissions`:[`sales`,`ego.server.admin`]}")
                .ok();
    }

    @Test
    void theLastRootStays() {
        admin.delete(USERS + "/admin").refused(409, "last");
        admin.patch(USERS + "/admin", "{`permissions`:[`-ego.root`]}").refused(409, "last");
        user("second", "ego.root");
        admin.patch(USERS + "/second", "{`permissions`:[`-ego.root`]}").ok();
        admin.get(USERS + "/admin").has("/permissions", "[`ego.root`,`ego.logon`]");
    }

    @Test
    void aRevocationHoldsOnAnotherFunctionsVeryNextRequest() {
        api.execute("CREATE TABLE t (a INT)");
        Client clerk = user("clerk");
        String id = clerk.get("/services/admin/authenticate").text("/TokenID");
        for (int round = 0; round < 5; round++) {
            grant("/tables/t", "clerk", "read");
            clerk.get("/tables/t").ok();
            grant("/tables/t", "clerk", "-read");
            clerk.get("/tables/t").refused(403);

            clerk.get("/tables").ok();
            admin.put("/admin/tokens", "[`" + id.toUpperCase(Locale.ROOT) + "`]")
                    .ok();
            clerk.get("/tables").refused(403, "revoked");
            admin.get("/admin/tokens").counts(1).has("/items/0/username", "`clerk`");
            admin.delete("/admin/tokens/" + id).ok();
        }
        admin.delete("/admin/tokens/" + id).refused(404);
        admin.put(
                        "/admin/tokens",
                        "[`" + clerk.headers().get("Authorization").get(0).substring(7) + "`]")
                .refused(400, "tokenID");
        admin.put("/admin/tokens", "[`a`,`b`]").ok();
        admin.delete("/admin/tokens").counts(2);
    }
}
