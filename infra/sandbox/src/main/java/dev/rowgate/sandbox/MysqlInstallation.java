package dev.rowgate.sandbox;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where Oracle MySQL's programs are, and how to start them. */
public sealed interface MysqlInstallation {
    /** The command that starts {@code mysqld}, {@code mysqlrouter} or {@code mysql}, if that program is there. */
    Optional<List<String>> find(String program);

    /** Options that tell mysqld where its own files are. */
    List<String> serverOptions();

    default List<String> command(String program) {
        return find(program)
                .orElseThrow(() -> new SandboxException(
                        program + " was not found. Install it beside mysqld, or set ROWGATE_MYSQL_HOME."));
    }

    /** Takes ROWGATE_MYSQL_HOME, then the PATH, then the distribution's packages, which it fetches once. */
    static MysqlInstallation locate(Map<String, String> environment, Consumer<String> progress) {
        String home = environment.getOrDefault("ROWGATE_MYSQL_HOME", "");
        if (!home.isEmpty()) {
            return at(Path.of(home).toAbsolutePath());
        }
        Installed onPath =
                new Installed(Stream.of(environment.getOrDefault("PATH", "").split(File.pathSeparator))
                        .filter(folder -> !folder.isEmpty())
                        .map(Path::of)
                        .toList());
        return isUsable(onPath) ? onPath : new Unpacked(DistributionPackages.fetch(cache(environment), progress));
    }

    private static MysqlInstallation at(Path home) {
        return Stream.of(new Installed(List.of(home.resolve("bin"), home.resolve("sbin"))), new Unpacked(home))
                .filter(MysqlInstallation::isUsable)
                .map(MysqlInstallation.class::cast)
                .findFirst()
                .orElseThrow(() -> new SandboxException(
                        "ROWGATE_MYSQL_HOME is " + home + ", which has no bin/mysqld of Oracle MySQL 8.0 or later."));
    }

    /** The folder in which Rowgate keeps what it has fetched. */
    static Path cache(Map<String, String> environment) {
        String cache = environment.getOrDefault("XDG_CACHE_HOME", "");
        String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
        return (cache.isEmpty() ? Path.of(home, ".cache") : Path.of(cache)).resolve("rowgate");
    }

    private static boolean isUsable(MysqlInstallation installation) {
        return installation
                .find("mysqld")
                .flatMap(mysqld -> Commands.outputIfSuccessful(Commands.with(mysqld, "--version")))
                .filter(MysqlInstallation::isSupportedVersion)
                .isPresent();
    }

    /** MariaDB also installs a {@code mysqld}, with a higher version number and no Group Replication. */
    static boolean isSupportedVersion(String versionLine) {
        Matcher version = Pattern.compile("Ver (\\d+)\\.").matcher(versionLine);
        return version.find() && Integer.parseInt(version.group(1)) >= 8 && !versionLine.contains("MariaDB");
    }

    /** Programs that run as they are. */
    record Installed(List<Path> folders) implements MysqlInstallation {
        @Override
        public Optional<List<String>> find(String program) {
            return folders.stream()
                    .map(folder -> folder.resolve(program))
                    .filter(Files::isExecutable)
                    .findFirst()
                    .map(path -> List.of(path.toString()));
        }

        @Override
        public List<String> serverOptions() {
            return List.of();
        }
    }

    /** Packages unpacked into a folder. They bring their own C library, so they start through its loader. */
    record Unpacked(Path root) implements MysqlInstallation {
        @Override
        public Optional<List<String>> find(String program) {
            List<Path> libraries = libraryFolders();
            Optional<Path> loader = libraries.stream()
                    .flatMap(folder -> Folders.list(folder, "ld-linux*.so.*").stream())
                    .findFirst();
            String libraryPath =
                    String.join(":", libraries.stream().map(Path::toString).toList());
            return new Installed(List.of(root.resolve("usr/sbin"), root.resolve("usr/bin")))
                    .find(program)
                    .flatMap(binary -> loader.map(path -> List.of(
                            path.toString(), "--argv0", binary.get(0), "--library-path", libraryPath, binary.get(0))));
        }

        @Override
        public List<String> serverOptions() {
            return List.of(
                    "--basedir=" + root.resolve("usr"),
                    "--plugin-dir=" + root.resolve("usr/lib/mysql/plugin"),
                    "--lc-messages-dir=" + root.resolve("usr/share/mysql"));
        }

        private List<Path> libraryFolders() {
            List<Path> folders = new ArrayList<>(Folders.list(root.resolve("usr/lib"), "*-linux-gnu*"));
            folders.addAll(Folders.list(root.resolve("lib"), "*-linux-gnu*"));
            Stream.of("mysql/private", "mysql-router", "mysqlrouter/private", "mysqlrouter/plugin")
                    .map(root.resolve("usr/lib")::resolve)
                    .filter(Files::isDirectory)
                    .forEach(folders::add);
            return folders;
        }
    }
}
