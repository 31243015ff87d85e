package dev.rowgate.administration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowgate.testing.Client;
import dev.rowgate.testing.SecuredTest;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ServicesTest extends SecuredTest {
    @BeforeEach
    void createRoutines() {
        api.execute(
                "CREATE TABLE visits (note VARCHAR(20))",
                "CREATE FUNCTION add_up(a DECIMAL(30,2), b INT) RETURNS DECIMAL(30,2) DETERMINISTIC RETURN a + COALESCE(b, 0)",
                """
                CREATE PROCEDURE visit(IN note VARCHAR(20), INOUT day DATE, OUT doc JSON, OUT flag BIT(1)) BEGIN
                  INSERT INTO visits VALUES (note);
                  IF note = 'commit' THEN COMMIT; END IF;
                  IF note IN ('fail', 'commit') THEN SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'not today'; END IF;
                  SELECT * FROM visits; SELECT 2 AS two;
                  SET day = day + INTERVAL 1 DAY, doc = JSON_ARRAY(1), flag = 1;
                END""");
        admin.put(
                        "/admin/services/sum",
                        "{`routine`:`" + api.database + ".add_up`,`permissions`:{`anonymous`:[`execute`]}}")
                .ok();
        admin.put("/admin/services/visit", "{`routine`:`visit`,`permissions`:{`guide`:[`*`]}}")
                .ok();
    }

    @Test
    void aFunctionTakesItsArgumentsFromTheQueryOrTheBody() {
        api.anonymous()
                .get("/services/sum?a=12345678901234567890.25&B=1")
                .ok()
                .has("/result", "12345678901234567891.25");
        api.anonymous().post("/services/sum", "{`a`:1.5}").ok().has("/result", "1.50");
        api.anonymous().get("/services/sum?c=1").refused(400, "unknown parameter: c");
        api.anonymous().get("/services/sum?a=1);DROP").refused(400, "expected a number");
        api.anonymous().post("/services/sum?a=1", "{`A`:2}").refused(400, "twice");
        api.anonymous().bearer("forged").get("/services/sum").refused(403);
        api.anonymous().get("/services/nothing").refused(404);
    }

    @Test
    void aProcedureGivesItsResultsAndOutParametersAndIsATransaction() {
        Client guide = user("u", "guide");
        guide.post("/services/visit", "{`note`:`it's me`,`day`:`2024-02-28`}")
                .counts(1)
                .has("/rows", "[{`note`:`it's me`}]")
                .has("/more/0/rows", "[{`two`:2}]")
                .has("/out", "{`day`:`2024-02-29T00:00:00Z`,`doc`:[1],`flag`:true}");
        guide.post("/services/visit", "{`doc`:1}").refused(400, "unknown parameter");
        assertThat(guide.post("/services/visit", "{`note`:`fail`}").refused(400).text("/msg"))
                .isEqualTo("not today");
        guide.post("/services/visit", "{`note`:`commit`}").refused(400, "may have stayed");
        assertThat(api.query("SELECT * FROM visits")).containsExactly("it's me", "commit");
    }

    @Test
    void aChangeToAServiceHoldsAtOnceAndABadOneChangesNothing() {
        Client guide = user("u", "guide");
        admin.put("/admin/services/visit", "{`routine`:`nothing`}").refused(400, "no such routine");
        admin.put("/admin/services/visit", "{`routine`:`sys.version_major`}").refused(400, "system schema");
        admin.put("/admin/services/visit", "{`routine`:`visit`,`permissions`:{`guide`:[`read`]}}")
                .refused(400, "execute");
        admin.put("/admin/services/up", "{`routine`:`visit`}").refused(400, "invalid service name");
        guide.get("/services/visit").ok();
        admin.put("/admin/services/visit", "{`routine`:`visit`,`permissions`:{`guide`:[]}}")
                .ok();
        guide.get("/services/visit").refused(403, "privilege");
        admin.put("/admin/services/visit", "{`routine`:`visit`,`permissions`:{`u`:[`execute`]}}")
                .ok();
        guide.get("/services/visit").ok();
        admin.delete("/admin/services/visit").ok();
        guide.get("/services/visit").refused(404);
    }

    @Test
    void theCacheOfServicesKeepsTheMostRecent() {
        admin.post("/admin/caches", "{`serviceSize`:1,`assetSize`:0}")
                .ok()
                .has("/serviceSize", "1")
                .has("/assetSize", "1048576");
        Stream.of("visit", "sum", "sum")
                .forEach(name -> admin.get("/services/" + name).ok());
        admin.get("/admin/caches")
                .has("/serviceCount", "1")
                .has("/items/0/name", "`/services/sum`")
                .has("/items/0/count", "2");
        admin.delete("/admin/caches?class=services")
                .ok()
                .has("/serviceCount", "0")
                .has("/serviceSize", "1");
        admin.delete("/admin/caches?class=nope").refused(400, "nope");
        admin.get("/admin/caches?order-by=weight").refused(400, "weight");
    }
}
