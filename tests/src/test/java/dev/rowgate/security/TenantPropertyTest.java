package dev.rowgate.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowgate.testing.Client;
import dev.rowgate.testing.Reply;
import dev.rowgate.testing.SecuredTest;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Two tenants work at random on one table. Every reply, and the table itself, must be what a plain model says. */
class TenantPropertyTest extends SecuredTest {
    private static final long SEED = 326_273;
    private static final int STEPS = 700;
    private static final String ROWS = "/dsns/d/tables/t/rows";

    private record Item(int id, int tenant, int n) {
        String json() {
            return "{`id`:%d,`tenant`:%d,`n`:%d}".formatted(id, tenant, n);
        }
    }

    private record Filter(String text, Function<Item, Boolean> test) {}

    private final Random random = new Random(SEED);
    private final TreeMap<Integer, Item> model = new TreeMap<>();
    private final Set<Integer> statuses = new HashSet<>();

    @Test
    void noOperationLeaks() {
        api.execute("CREATE TABLE t (id INT PRIMARY KEY, tenant INT NOT NULL, n INT NOT NULL)");
        dsn("d", false);
        String own = "(tenant = SESSION_CONTEXT('tenant')) ON t";
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE " + own + ", ADD BLOCK PREDICATE " + own)
                .ok();
        List<Client> clients = List.of(userWithClaims("a", "{`tenant`:0}"), userWithClaims("b", "{`tenant`:1}"));
        for (int step = 0; step < STEPS; step++) {
            int tenant = random.nextInt(2);
            act(clients.get(tenant), tenant);
            if (step % 20 == 0) {
                assertThat(api.query("SELECT id, tenant, n FROM t"))
                        .as("step %d", step)
                        .isEqualTo(model.values().stream()
                                .map(item -> item.id() + "|" + item.tenant() + "|" + item.n())
                                .toList());
            }
        }
        assertThat(statuses).containsExactlyInAnyOrder(200, 403, 409);
    }

    private void act(Client client, int tenant) {
        Filter filter = filter();
        String query = "?filter=" + filter.text();
        List<Item> matched = model.values().stream()
                .filter(item -> item.tenant() == tenant && filter.test().apply(item))
                .toList();
        Item item = new Item(random.nextInt(30), random.nextInt(4) == 0 ? 1 - tenant : tenant, random.nextInt(10));
        Item present = model.get(item.id());
        boolean foreign = item.tenant() != tenant;
        switch (random.nextInt(8)) {
            case 0 ->
                assertThat(client.get(ROWS + query + "&sort=id").column("id"))
                        .isEqualTo(matched.stream().map(each -> "" + each.id()).toList());
            case 1 ->
                client.get("/dsns/d/tables")
                        .has(
                                "/tables/0/rows",
                                ""
                                        + model.values().stream()
                                                .filter(each -> each.tenant() == tenant)
                                                .count());
            case 2, 3 ->
                expect(
                        client.put(ROWS, item.json()),
                        present != null ? 409 : foreign ? 403 : 200,
                        1,
                        () -> model.put(item.id(), item));
            case 4 ->
                expect(
                        client.put(ROWS + "?upsert", item.json()),
                        present != null && present.tenant() != tenant ? 409 : foreign ? 403 : 200,
                        1,
                        () -> model.put(item.id(), item));
            case 5 ->
                expect(
                        client.patch(ROWS + query, "{`tenant`:" + item.tenant() + ",`n`:" + item.n() + "}"),
                        foreign && !matched.isEmpty() ? 403 : 200,
                        matched.size(),
                        () -> matched.forEach(each -> model.put(each.id(), new Item(each.id(), tenant, item.n()))));
            case 6 ->
                expect(
                        client.delete(ROWS + query + ",EQ(n," + item.n() + ")"),
                        200,
                        matched.stream().filter(each -> each.n() == item.n()).count(),
                        () -> matched.stream()
                                .filter(each -> each.n() == item.n())
                                .forEach(each -> model.remove(each.id())));
            default ->
                expect(
                        client.post(
                                "/dsns/d/tables/@transaction",
                                "[{`operation`:`delete`,`table`:`t`,`filters`:[`" + filter.text()
                                        + "`]},{`operation`:`insert`,`table`:`t`,`data`:" + item.json() + "}]"),
                        present != null && !matched.contains(present) ? 409 : foreign ? 403 : 200,
                        matched.size() + 1,
                        () -> {
                            matched.forEach(each -> model.remove(each.id()));
                            model.put(item.id(), item);
                        });
        }
    }

    private void expect(Reply reply, int status, long count, Runnable effect) {
        statuses.add(reply.is(status).status());
        if (status == 200) {
            reply.counts(count);
            effect.run();
        }
    }

    private Filter filter() {
        int k = random.nextInt(30);
        return switch (random.nextInt(5)) {
            case 0 -> new Filter("EQ(id," + k + ")", item -> item.id() == k);
            case 1 -> new Filter("NOT(GT(n," + k % 4 + "))", item -> item.n() <= k % 4);
            case 2 ->
                new Filter(
                        "OR(EQ(tenant," + k % 2 + "),EQ(id," + k + "))",
                        item -> item.tenant() == k % 2 || item.id() == k);
            case 3 -> new Filter("LT(id,n)", item -> item.id() < item.n());
            default ->
                new Filter("AND(GE(id," + k + "),LT(id," + (k + 4) + "))", item -> item.id() >= k && item.id() < k + 4);
        };
    }
}
