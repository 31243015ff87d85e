package dev.rowgate.cluster.diagnose;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.observe.Silence;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Makes up worlds, lets the diagnosis see only part of each, and judges its repairs against the whole truth. The
 * judge works on plain sets, and shares no code with the diagnosis.
 */
class DiagnosisSafetyTest {
    private static final int WORLDS = 60_000;

    private enum Life {
        ACTIVE,
        OFFLINE,
        STOPPED,
        REPLACED
    }

    /**
     * @param reaches whom it takes to be with it, if it is active
     * @param held what it holds or, if it was replaced, what its lost disk held
     */
    private record Server(
            char name,
            Life life,
            boolean answers,
            boolean platformKnows,
            String reaches,
            String view,
            Set<String> held) {
        boolean hasQuorum() {
            return life == Life.ACTIVE && reaches.length() * 2 > view.length();
        }
    }

    /** @param members those in the metadata; one more server may be in the group without being there yet */
    private record World(String members, List<Server> servers, Set<String> remembered) {
        Server server(Address address) {
            return servers.get(address.host().charAt(0) - 'a');
        }
    }

    @Test
    void noObservationLeadsToASecondGroupOrALostTransaction() {
        Random random = new Random(20_260_101);
        Map<Class<?>, Integer> repairs = new HashMap<>();
        Set<ClusterState> states = EnumSet.of(ClusterState.NO_CLUSTER);
        for (int round = 0; round < WORLDS; round++) {
            World world = randomWorld(random);
            Diagnosis diagnosis = observe(world, random).diagnose();

            assertThat(harm(world, diagnosis.repairs()))
                    .as("%s%nled to %s", world, diagnosis)
                    .isEmpty();
            states.add(diagnosis.state());
            diagnosis.repairs().forEach(repair -> repairs.merge(repair.getClass(), 1, Integer::sum));
        }
        // Doing nothing would be safe too.
        assertThat(states).containsExactlyInAnyOrder(ClusterState.values());
        assertThat(repairs)
                .hasSize(4)
                .allSatisfy((kind, count) -> assertThat(count).as("%s", kind).isGreaterThan(100));
    }

    @Test
    void theJudgeCatchesCarelessRepairs() {
        Server behind = new Server('a', Life.OFFLINE, true, true, "", "", Set.of("g:1"));
        Server ahead = new Server('b', Life.OFFLINE, true, true, "", "", Set.of("g:1", "g:2"));
        Server hidden = new Server('b', Life.ACTIVE, false, true, "b", "b", Set.of("g:1"));
        List<Repair> reboot = List.of(new Repair.Reboot(Scene.at('a')));

        assertThat(harm(new World("ab", List.of(behind, ahead), Set.of()), reboot))
                .containsExactly("drops what b holds");
        assertThat(harm(new World("ab", List.of(behind, hidden), Set.of()), reboot))
                .containsExactly("b runs in another group");
        assertThat(harm(
                        new World("ab", List.of(behind, ahead), Set.of()),
                        List.of(new Repair.CloneBlank(Scene.at('b')))))
                .contains("overwrites b");
    }

    private static List<String> harm(World world, List<Repair> repairs) {
        List<String> harm = new ArrayList<>();
        Set<String> group = new HashSet<>();
        world.servers().stream()
                .filter(server -> server.life() == Life.ACTIVE)
                .forEach(server -> group.addAll(server.held()));
        boolean running = world.servers().stream().anyMatch(Server::hasQuorum);
        for (Repair repair : repairs) {
            Server target = world.server(repair.member());
            if (repair instanceof Repair.Reboot || repair instanceof Repair.ForceQuorum) {

                boolean reboot = repair instanceof Repair.Reboot;
                String survivors = reboot ? String.valueOf(target.name()) : target.reaches();
                group.clear();
                survivors
                        .chars()
                        .forEach(name ->
                                group.addAll(world.servers().get(name - 'a').held()));
                harm.addAll(harmOfNewGroup(world, survivors, group, reboot));
                running = true;
            } else if (!running
                    || target.life() == Life.ACTIVE
                    || world.members().indexOf(target.name()) < 0) {
                harm.add("disturbs " + target.name());
            } else if (repair instanceof Repair.Rejoin
                    && target.life() != Life.REPLACED
                    && !group.containsAll(target.held())) {
                harm.add("rejoins " + target.name() + " with errant transactions");
            }
            if (repair instanceof Repair.CloneBlank && target.life() != Life.REPLACED) {
                harm.add("overwrites " + target.name());
            }
        }
        return harm;
    }

    private static List<String> harmOfNewGroup(World world, String survivors, Set<String> kept, boolean reboot) {
        List<String> harm = new ArrayList<>();
        for (Server other : world.servers()) {
            if (other.life() == Life.ACTIVE && survivors.indexOf(other.name()) < 0) {
                harm.add(other.name() + " runs in another group");
            }
            // Forcing takes the platform's word that a server is down, and cannot read that server's disk.
            boolean counts = world.members().indexOf(other.name()) >= 0 && (reboot || other.life() != Life.STOPPED);
            if (counts && !kept.containsAll(other.held())) {
                harm.add("drops what " + other.name() + " holds");
            }
        }
        if (!kept.containsAll(world.remembered())) {
            harm.add("drops what the group was seen to commit");
        }
        return harm;
    }

    private static World randomWorld(Random random) {
        String names = "abcde".substring(0, 1 + random.nextInt(5));
        double activity = random.nextInt(4) / 3.0;
        List<Life> lives = names.chars()
                .mapToObj(any -> random.nextDouble() < activity * 0.8
                        ? Life.ACTIVE
                        : random.nextInt(4) > 0 ? Life.OFFLINE : random.nextInt(3) > 0 ? Life.STOPPED : Life.REPLACED)
                .toList();
        // Active servers fall into two sides. Each side either still lists everybody, or has expelled the rest.
        int[] side = names.chars().map(any -> random.nextInt(5) == 0 ? 1 : 0).toArray();
        boolean[] expelled = {random.nextBoolean(), random.nextBoolean()};
        List<Server> servers = new ArrayList<>();
        for (int i = 0; i < names.length(); i++) {
            int own = i;
            boolean confused = random.nextInt(12) == 0;
            String reaches = IntStream.range(0, names.length())
                    .filter(other -> other == own
                            || (confused
                                    ? random.nextBoolean()
                                    : lives.get(other) == Life.ACTIVE && side[other] == side[own]))
                    .mapToObj(other -> names.substring(other, other + 1))
                    .collect(Collectors.joining());
            Set<String> held = upTo(random.nextInt(3) > 0 ? 4 : 2 + random.nextInt(4));
            if (random.nextInt(12) == 0) {
                held.add(random.nextBoolean() ? names.charAt(i) + ":1" : "g:" + (100 + i));
            }
            boolean answers = lives.get(i) != Life.STOPPED && random.nextInt(10) > 0;
            servers.add(new Server(
                    names.charAt(i),
                    lives.get(i),
                    answers,
                    random.nextInt(5) > 0,
                    reaches,
                    expelled[side[i]] ? reaches : names,
                    held));
        }
        // The metadata may lack a server that has only just joined. Such a one can always be asked.
        Server last = servers.get(servers.size() - 1);
        boolean unregistered = names.length() > 1 && last.answers() && random.nextInt(8) == 0;
        return new World(
                unregistered ? names.substring(0, names.length() - 1) : names, servers, upTo(random.nextInt(6)));
    }

    private static Scene observe(World world, Random random) {
        Scene scene = new Scene(world.members()).once(String.join(",", world.remembered()));
        for (Server server : world.servers()) {
            String held = String.join(",", server.held());
            if (!server.answers()) {
                boolean down = server.life() == Life.STOPPED && server.platformKnows();
                scene.silent(
                        server.name(),
                        down
                                ? Silence.Cause.DOWN
                                : random.nextBoolean() ? Silence.Cause.UNKNOWN : Silence.Cause.DENIED);
            } else if (server.life() == Life.ACTIVE) {
                String view = server.view()
                        .chars()
                        .mapToObj(name -> Character.toString(
                                server.reaches().indexOf(name) >= 0 ? name : Character.toUpperCase(name)))
                        .collect(Collectors.joining());
                scene.active(server.name(), view, held);
            } else if (server.life() == Life.REPLACED) {
                scene.replaced(server.name(), "");
            } else {
                // Some of what it holds may still be in its relay log.
                scene.offline(server.name(), Scene.history(random.nextBoolean() ? held : "g:1", held, ""));
            }
        }
        return scene;
    }

    private static Set<String> upTo(int last) {
        return IntStream.rangeClosed(1, last).mapToObj(n -> "g:" + n).collect(Collectors.toCollection(TreeSet::new));
    }
}
