package dev.rowgate.aws.testing;

import static org.awaitility.Awaitility.await;

import dev.rowgate.sandbox.ChildProcess;
import dev.rowgate.sandbox.Commands;
import dev.rowgate.sandbox.MysqlInstallation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.stream.Collectors;

/** Runs an instance's user data below a folder. MySQL and Router are real, and the commands in FAKED are not. */
public final class Instance {
    public static final String ORACLE_KEY = "pub:-:4096\nfpr:::::::::BCA43417C3B485DD128EC6D4B7B3B788A8D3785C:\n"
            + "sub:-:4096\nfpr:::::::::0000000000000000000000000000000000000000:\n";

    private static final List<String> FAKED = List.of(
            "aws",
            "curl",
            "gpg",
            "rpm",
            "dnf",
            "blkid",
            "mkfs.xfs",
            "xfs_growfs",
            "mount",
            "mountpoint",
            "chown",
            "systemctl",
            "sleep",
            "sync");

    private final Path root;

    /** At first it has a blank volume that no other instance holds. */
    public Instance(Path root, String secret) throws IOException {
        this.root = root;
        for (String folder : List.of(
                "bin",
                "run",
                "answers",
                "dev/disk/by-id",
                "etc/pki/rpm-gpg",
                "etc/yum.repos.d",
                "etc/systemd/system",
                "var/lib/cloud/data")) {
            Files.createDirectories(root.resolve(folder));
        }
        Files.writeString(root.resolve("etc/fstab"), "");
        Files.writeString(root.resolve("var/lib/cloud/data/instance-id"), "i-new\n");
        String fake = Files.readString(Synthesis.MODULE.resolve("src/test/resources/fake/command.sh"));
        for (String name : FAKED) {
            install(name, fake);
        }
        install("python3", "#!/bin/bash\nexec " + quoted(Tools.python()) + " \"$@\"\n");
        MysqlInstallation mysql = Tools.mysql();
        String user = "--user=" + System.getProperty("user.name");
        // The option file must come first. The user mysql does not exist here, and the machine is not MySQL's alone.
        install(
                "mysqld",
                "#!/bin/bash\necho \"mysqld $*\" >>\"$ROOT/calls\"\nexec %s \"$1\" %s \"${@:3}\" %s %s\n"
                        .formatted(
                                quoted(mysql.command("mysqld")),
                                user,
                                quoted(mysql.serverOptions()),
                                "--innodb-dedicated-server=OFF"));
        String plugins = mysql instanceof MysqlInstallation.Unpacked unpacked
                ? "--conf-set-option=DEFAULT.plugin_folder=" + unpacked.root().resolve("usr/lib/mysqlrouter/plugin")
                : "";
        install(
                "mysqlrouter",
                "#!/bin/bash\necho \"mysqlrouter $*\" >>\"$ROOT/calls\"\nexec %s \"${@/--user=mysqlrouter/%s}\" %s %s\n"
                        .formatted(
                                quoted(mysql.command("mysqlrouter")), user, "--conf-bind-address=127.0.0.1", plugins));
        Synthesis stack = Synthesis.standard();
        answer(
                "scripts",
                stack.asset(stack.resource("BootLocation")
                                .at("/Properties/Value")
                                .toString())
                        .toString());
        answer("secret", secret).answer("key", ORACLE_KEY).answer("failing", "nothing");
        answer("holder", "None").answer("snapshot", "").answer("formatted", "").answer("blkid", "2");
    }

    public Instance answer(String question, String answer) throws IOException {
        Files.writeString(root.resolve("answers").resolve(question), answer);
        return this;
    }

    /** Starts the user data of this launch template, with {@code values} for what CloudFormation would fill in. */
    public Process launch(String template, Map<String, String> values) throws IOException {
        String script =
                Synthesis.text(Synthesis.standard().resource(template).at("/Properties/LaunchTemplateData/UserData"));
        for (Map.Entry<String, String> value : values.entrySet()) {
            script = script.replaceAll(
                    "(?m)^" + value.getKey() + "=.*$",
                    Matcher.quoteReplacement(value.getKey() + "=" + value.getValue()));
        }
        return start(script);
    }

    /** Returns the exit status. */
    public int bootMember(String volume) throws IOException {
        return finish(launch("ClusterMember1Launch", Map.of("VOLUME_ID", volume, "REPORT_HOST", "127.0.0.1")));
    }

    public Process start(String script) throws IOException {
        ProcessBuilder bash = new ProcessBuilder("bash", "-c", script)
                .redirectErrorStream(true)
                .redirectOutput(root.resolve("output").toFile());
        bash.environment().put("ROOT", root.toString());
        bash.environment().merge("PATH", root.resolve("bin").toString(), (path, bin) -> bin + ":" + path);
        return ChildProcess.tiedToThisJvm(bash);
    }

    public static int finish(Process process) {
        await().atMost(Duration.ofMinutes(3)).until(() -> !process.isAlive());
        return process.exitValue();
    }

    /** Does what the unit that router.sh wrote would do. */
    public ChildProcess startRouter() throws IOException {
        String config = read("etc/systemd/system/rowgate-router.service").replaceAll("(?s).*(--config=\\S+).*", "$1");
        ChildProcess router = new ChildProcess(
                Commands.with(Tools.mysql().command("mysqlrouter"), config), path("router.log"), path("router.pid"));
        router.start();
        return router;
    }

    public Path path(String name) {
        return root.resolve(name);
    }

    public String read(String name) throws IOException {
        return Files.exists(path(name)) ? Files.readString(path(name)) : "";
    }

    private void install(String name, String script) throws IOException {
        Files.writeString(root.resolve("bin").resolve(name), script).toFile().setExecutable(true);
    }

    private static String quoted(List<String> words) {
        return words.stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
    }
}
