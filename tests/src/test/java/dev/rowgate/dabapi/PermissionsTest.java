package dev.rowgate.dabapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.rowgate.testing.Client;
import dev.rowgate.testing.Reply;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.SwaggerParseResult;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PermissionsTest extends DabTest {
    private static final String FORBIDDEN = "AuthorizationCheckFailed";
    private static final String AUTHOR = """
            `Author`:{`source`:`author`,`rest`:{`path`:`/people/authors`},`mappings`:{`last_name`:`surname`,`owner`:`holder`},`permissions`:[
              {`role`:`anonymous`,`actions`:[{`action`:`read`,`fields`:{`include`:[`*`],`exclude`:[`owner`,`id`]}}]},
              {`role`:`Owner`,`actions`:[{`action`:`*`,`policy`:{`database`:`@item.holder eq @claims.sub`}}]},
              {`role`:`clerk`,`actions`:[`create`,{`action`:`update`,`fields`:{`exclude`:[`owner`]}}]},
              {`role`:`team`,`actions`:[{`action`:`read`,`policy`:{`database`:`@item.id eq @claims.team`}}]}]}""";
    private static final String PATH = "/api/people/authors";

    @BeforeEach
    void publishAuthors() {
        configure(
                        "",
                        AUTHOR
                                + ",`people`:{`source`:`book`,`permissions`:[{`role`:`authenticated`,`actions`:[`read`]}]}")
                .ok();
    }

    @Test
    void exactlyOneRoleApplies() {
        Client a = user("a", "owner", "other");
        assertError(visitor.get("/api/people"), 403, FORBIDDEN);
        assertError(visitor.header("X-MS-API-ROLE", "authenticated").get("/api/people"), 403, FORBIDDEN);
        assertError(visitor.bearer("bad").get(PATH), 401, "AuthenticationChallenge");
        a.get("/api/people").ok();
        assertThat(a.get(PATH).at("/value"))
                .hasSize(3)
                .isEqualTo(visitor.get(PATH).at("/value"));
        assertThat(as(a, "other").get(PATH).at("/value")).hasSize(3);
        assertThat(ids(as(a, "OWNER").get(PATH))).isEqualTo("1");
        assertThat(as(a, "clerk").get(PATH).is(403).body()).isEmpty();
        as(a, "owner, other").get(PATH).is(403);
        assertError(as(a, "anonymous").get("/api/people"), 403, FORBIDDEN);
        assertError(admin.delete(PATH + "/id/1"), 403, FORBIDDEN);
    }

    @Test
    void aHiddenFieldCannotBeReachedInAnyWay() {
        visitor.get(PATH + "?$first=1").has("/value", "[{`first_name`:`Isaac`,`surname`:`Asimov`}]");
        assertError(visitor.get(PATH + "?$select=holder"), 400, "BadRequest");
        assertError(visitor.get(PATH + "?$filter=last_name eq 'x'"), 400, "BadRequest");
        Stream.of("?$filter=holder eq 'a'", "?$filter=contains(holder,'a')&$count=true", "?$orderby=holder", "/id/1")
                .forEach(rest -> assertError(visitor.get(PATH + rest), 403, FORBIDDEN));
        assertThat(pages(visitor, PATH + "?$first=1")).hasSize(3);

        Client clerk = as(user("c", "clerk"), "clerk");
        assertError(clerk.patch(PATH + "/id/1", "{`holder`:`c`}"), 403, FORBIDDEN);
        clerk.put(PATH + "/id/1", "{`surname`:`x`}").ok().has("/value", "[]");
        assertThat(clerk.post(PATH, "{`surname`:`y`}")
                        .is(201)
                        .has("/value", "[]")
                        .headers())
                .containsEntry("Location", "");
        assertThat(api.query("SELECT * FROM author WHERE id = 1")).containsExactly("1|NULL|x|a");
    }

    @Test
    void aDatabasePolicyHoldsForEveryActionBeforeAndAfter() {
        Client a = as(user("a", "owner"), "owner");
        List<String> before = api.query("SELECT * FROM author");
        a.get(PATH + "/id/2").ok().has("/value", "[]");
        a.get(PATH + "?$count=true&$filter=true or id eq 2").has("/@odata.count", "1");
        assertError(a.patch(PATH + "/id/2", "{`holder`:`a`}"), 403, "DatabasePolicyFailure");
        assertError(a.header("If-Match", "*").patch(PATH + "/id/2", "{`holder`:`a`}"), 404, "EntityNotFound");
        assertError(a.patch(PATH + "/id/1", "{`holder`:`b`}"), 403, "DatabasePolicyFailure");
        assertError(a.post(PATH, "[{`surname`:`x`,`holder`:`a`},{`surname`:`x`}]"), 403, "DatabasePolicyFailure");
        assertError(a.delete(PATH + "/id/2"), 404, "ItemNotFound");
        assertThat(api.query("SELECT * FROM author")).isEqualTo(before);
        a.post(PATH, "{`surname`:`x`,`holder`:`a`}").is(201);
        a.delete(PATH + "/id/1").is(204);
    }

    @Test
    void aClaimIsAValueAndOneThatIsMissingIsRefused() {
        assertThat(ids(as(userWithClaims("u1", "{`team`:[`2`,3]}", "team"), "team")
                        .get(PATH)))
                .isEqualTo("2");
        assertError(as(userWithClaims("u2", "{`team`:null}", "team"), "team").get(PATH), 403, FORBIDDEN, "team");
        assertError(
                as(userWithClaims("u3", "{`team`:`1 or true`}", "team"), "team").get(PATH), 403, FORBIDDEN);
        assertError(
                as(userWithClaims("u4", "{`team`:{}}", "team"), "team").get(PATH), 403, "UnsupportedClaimValueType");
    }

    @Test
    void theTablesOwnPolicyHoldsAsWell() {
        String isaacs = "(first_name = 'Isaac') ON author";
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE " + isaacs + ", ADD BLOCK PREDICATE " + isaacs)
                .ok();
        assertThat(visitor.get(PATH).each("/value", "surname")).containsExactly("Asimov", "Newton");
        Client b = as(user("b", "owner"), "owner");
        b.get(PATH).has("/value", "[]");
        assertError(b.patch(PATH + "/id/2", "{`first_name`:`Isaac`}"), 404, "ItemNotFound");
        assertError(b.post(PATH, "{`surname`:`x`,`holder`:`b`}"), 403, "DatabasePolicyFailure");
        b.post(PATH, "{`surname`:`x`,`holder`:`b`,`first_name`:`Isaac`}").is(201);
    }

    @Test
    void anExcludedColumnThatIsRenamedDoesNotComeIntoView() {
        api.execute("ALTER TABLE author RENAME COLUMN owner TO keeper");
        await().untilAsserted(() -> assertError(visitor.get(PATH), 403, FORBIDDEN, "published again"));
    }

    @Test
    void theOpenApiDocumentIsValidAndHasOnlyWhatTheCallerMayUse() {
        api.execute(
                "CREATE PROCEDURE p(n INT) SELECT n",
                "CREATE TABLE odd (`a b` INT, c DATE, j JSON, PRIMARY KEY (`a b`, c))");
        configure(
                        "",
                        AUTHOR + ",`odd {one}`:{`source`:`odd`,`permissions`:[{`role`:`owner`,`actions`:[`*`]}]},"
                                + "`p`:{`source`:{`object`:`p`,`type`:`stored-procedure`},`rest`:{`methods`:[`get`,`post`]},`permissions`:[{`role`:`owner`,`actions`:[`*`]}]}")
                .ok();
        Reply anonymous = visitor.get("/api/openapi").ok();
        assertThat(validPaths(anonymous)).containsExactly("/people/authors");
        assertThat(anonymous.body()).contains("surname").doesNotContain("holder", "\"post\"");
        assertThat(validPaths(as(user("a", "owner"), "owner").get("/api/openapi")))
                .hasSize(5)
                .contains("/people/authors/id/{id}", "/p");
    }

    private static Set<String> validPaths(Reply reply) {
        SwaggerParseResult parsed =
                new OpenAPIV3Parser().readContents(reply.ok().body());
        assertThat(parsed.getMessages()).isEmpty();
        return parsed.getOpenAPI().getPaths().keySet();
    }

    private static Client as(Client client, String role) {
        return client.header("X-MS-API-ROLE", role);
    }
}
