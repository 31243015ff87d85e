package dev.rowgate.dabapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowgate.lambda.Settings;
import dev.rowgate.testing.Deployment;
import dev.rowgate.testing.Reply;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigurationTest extends DabTest {
    private static final String BOOK = "`book`:{`source`:`book`," + OPEN + "}";

    @Test
    void aFileFromTheToolIsTakenAsItIs() {
        Reply reply =
                admin.put("/admin/entities", """
                { // written by dab init and dab add
                  `$schema`: `dab.draft.schema.json`,
                  `data-source`: {`database-type`: `mysql`, `connection-string`: `Password=hush;@env('X')`},
                  `runtime`: {
                    `rest`: {`enabled`: true, `path`: `/api`, `request-body-strict`: false},
                    `graphql`: {`enabled`: true, `path`: `/graphql`},
                    `host`: {`cors`: {`origins`: [], `allow-credentials`: false}, `authentication`: {`provider`: `StaticWebApps`}, `mode`: `production`},
                    `telemetry`: {`open-telemetry`: {`endpoint`: `@env('OTEL')`}}},
                  `entities`: {
                    `Book`: {`source`: {`object`: `DB.book`, `type`: `table`}, `graphql`: {`enabled`: true}, `rest`: {`enabled`: true},
                             `permissions`: [{`role`: `anonymous`, `actions`: [{`action`: `*`}]}]},
                    `Off`: {`source`: `author`, `rest`: false, `permissions`: [{`role`: `anonymous`, `actions`: [`read`]}]},
                  }}""".replace("DB", api.database)).counts(2);
        reply.has(
                "/ignored",
                "[`data-source`,`runtime.graphql`,`runtime.telemetry`,`runtime.host.mode`,`entities.Book.graphql`]");
        visitor.get("/api/Book").ok();
        assertError(visitor.get("/api/Off"), 404, "EntityNotFound");
        assertThat(api.query("SELECT body FROM rowgate.documents").toString()).doesNotContain("hush");
        admin.put("/admin/entities", admin.get("/admin/entities").ok().json()).counts(2);
        admin.delete("/admin/entities").counts(1);
        assertError(visitor.get("/api/Book"), 404, "EntityNotFound");
    }

    @Test
    void aBadEntityIsNamedWithItsSettingAndTheOldConfigurationStays() {
        publish("book");
        api.execute("CREATE VIEW v AS SELECT title FROM book", "CREATE PROCEDURE p(n INT) SELECT n");
        """
        `source`:`nothing`,OPEN | no such table or view
        `source`:`rowgate.users`,OPEN | system schema
        `source`:`@env('HOME')`,OPEN | entities.bad.source
        `source`:{`object`:`v`,`type`:`view`},OPEN | key fields
        `source`:{`object`:`v`,`key-fields`:[`id`]},OPEN | unknown column in v: id
        `source`:{`object`:`book`,`type`:`index`},OPEN | source.type
        `source`:{`object`:`p`,`type`:`stored-procedure`,`parameters`:{`m`:1}},OPEN | unknown parameter: m
        `source`:{`object`:`p`,`type`:`stored-procedure`},ACTION`execute`,`policy`:{`database`:`true`}}]}] | cannot be honoured
        `source`:`book` | permissions
        `source`:`book`,`mappings`:{`year`:`title`},OPEN | two columns
        `source`:`book`,`mappings`:{`year`:`y`},`fields`:[{`name`:`id`}],OPEN | beside mappings
        `source`:`book`,`rest`:`/book`,OPEN | rest.path
        `source`:`book`,ACTION`execute`}]}] | invalid action
        `source`:`book`,ACTION`read`,`polcy`:{}}]}] | polcy
        `source`:`book`,ACTION`read`,`fields`:{`exclude`:[`yaer`]}}]}] | yaer
        `source`:`book`,ACTION`read`,`fields`:{`include`:[`*`,`id`]}}]}] | stand alone
        `source`:`book`,ACTION`read`,`policy`:{`request`:`@claims.a eq 1`}}]}] | policy.request
        `source`:`book`,ACTION`read`,`policy`:{`database`:`@item.nope eq 1`}}]}] | position 1
        `source`:`book`,ACTION`read`,`fields`:{`include`:[`id`]},`policy`:{`database`:`@item.year eq 1`}}]}] | leave out
        """.replace("OPEN", OPEN)
                .replace("ACTION", "`permissions`:[{`role`:`anonymous`,`actions`:[{`action`:")
                .lines()
                .map(line -> line.split(" \\| "))
                .forEach(row -> configure("", BOOK + ",`bad`:{" + row[0] + "}").refused(400, "bad", row[1]));
        visitor.get("/api/book").ok();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "`host`:{`authentication`:{`provider`:`Simulator`}} | provider",
                "`host`:{`authentication`:{`provider`:`EntraID`,`jwt`:{`issuer`:`https://issuer.example`,`audience`:`a`}}} | jwt",
                "`host`:{`cors`:{`origins`:[`*`]}} | cors",
                "`rest`:{`path`:`/data`} | runtime.rest.path",
                "`pagination`:{`default-page-size`:9,`max-page-size`:5} | default-page-size"
            })
    void aSettingThatCannotBeHonouredIsRefused(String runtime, String cause) {
        configure(runtime, BOOK).refused(400, cause);
    }

    @Test
    void theRuntimeCanSwitchRestOffOrNarrowWhoseCredentialsCount() {
        String members = "`book`:{`source`:`book`,`permissions`:[{`role`:`authenticated`,`actions`:[`read`]}]}";
        configure("`rest`:{`enabled`:false}", members).ok();
        assertThat(admin.get("/api/book").is(404).body()).isEmpty();
        configure("`host`:{`authentication`:{`provider`:`Unauthenticated`}}", members)
                .ok();
        admin.get("/api/book").is(403);
        try (Deployment trusting =
                api.another(Map.of(Settings.OIDC_ISSUER, "http://127.0.0.1:1", Settings.OIDC_AUDIENCE, "a"))) {
            String runtime =
                    "`host`:{`authentication`:{`provider`:`Custom`,`jwt`:{`issuer`:`http://127.0.0.1:1`,`audience`:`a`}}}";
            trusting.admin()
                    .put("/admin/entities", "{`runtime`:{" + runtime + "},`entities`:{" + members + "}}")
                    .ok();
            assertError(trusting.admin().get("/api/book"), 401, "AuthenticationChallenge", "issuer");
        }
    }
}
