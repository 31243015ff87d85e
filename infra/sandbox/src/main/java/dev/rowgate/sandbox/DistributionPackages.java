package dev.rowgate.sandbox;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Unpacks MySQL's Debian or Ubuntu packages, and all that they depend on, into the user's cache. Apt runs on private
 * state, so this needs no root and changes nothing on the system, while signatures are checked as usual.
 */
public final class DistributionPackages {
    private static final Path DEBIAN_KEYRING = Path.of("/usr/share/keyrings/debian-archive-keyring.gpg");
    private static final Pattern DEBIAN_SOURCE = Pattern.compile("^'(\\S+)/dists/[a-z]+/InRelease'", Pattern.MULTILINE);
    private static final Pattern DOWNLOAD = Pattern.compile("^Get:(\\d+) .* (\\S+) \\S+ \\S+ \\[(.+)]$");

    private final Path state;
    private final Consumer<String> progress;
    private final List<String> aptOptions = new ArrayList<>();

    private DistributionPackages(Path state, Consumer<String> progress) {
        this.state = state;
        this.progress = progress;
    }

    static Path fetch(Path cache, Consumer<String> progress) {
        return fetch(
                cache.resolve("mysql"), List.of("mysql-server-core", "mysql-client-core", "mysql-router"), progress);
    }

    /** Returns {@code target}, filled with the packages. It appears whole or not at all. */
    public static synchronized Path fetch(Path target, List<String> packages, Consumer<String> progress) {
        if (Files.isDirectory(target)) {
            return target;
        }
        if (!Files.exists(Path.of("/etc/debian_version"))) {
            throw new SandboxException("Install Oracle MySQL 8.0 or later (not MariaDB), "
                    + "then put mysqld on the PATH or set ROWGATE_MYSQL_HOME.");
        }
        Path state = Path.of(target + ".partial");
        try {
            Files.createDirectories(target.toAbsolutePath().getParent());
            try (FileChannel channel = FileChannel.open(
                            Path.of(target + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                    FileLock onlyFetcher = channel.lock()) {
                if (!Files.isDirectory(target)) {
                    progress.accept("Fetching " + String.join(", ", packages) + " into " + target + " (once)");
                    Folders.deleteTree(state);
                    Path tree = new DistributionPackages(state, progress).unpack(packages);
                    Files.move(tree, target, StandardCopyOption.ATOMIC_MOVE);
                    Folders.deleteTree(state);
                }
            }
            return target;
        } catch (IOException e) {
            throw new SandboxException("Could not fetch packages into " + target + ": " + e, e);
        }
    }

    private Path unpack(List<String> packages) throws IOException {
        preparePrivateState();
        progress.accept("  reading the package index");
        apt("apt-get", List.of("update", "--error-on=any"));
        List<String> install = new ArrayList<>(List.of("install", "--yes", "--download-only"));
        packages.forEach(name -> install.add(newestSeries(name)));
        apt("apt-get", install);

        List<Path> archives = Folders.list(state.resolve("cache/archives"), "*.deb");
        progress.accept("  unpacking " + archives.size() + " packages");
        Path tree = Files.createDirectories(state.resolve("tree"));
        archives.forEach(deb -> Commands.run(List.of("dpkg-deb", "--extract", deb.toString(), tree.toString())));
        return tree;
    }

    private void preparePrivateState() throws IOException {
        Files.createDirectories(state.resolve("lists/partial"));
        Files.createDirectories(state.resolve("cache/archives/partial"));
        Path empty = Files.createDirectories(state.resolve("empty"));
        option("Dir::State::lists", state.resolve("lists"));
        option("Dir::State::status", Files.createFile(state.resolve("status")));
        option("Dir::Cache", state.resolve("cache"));
        option("Dir::Etc::preferencesparts", empty);
        option("APT::Sandbox::User", System.getProperty("user.name"));
        option("APT::Install-Recommends", false);
        option("Acquire::Languages", "none");
        option("Acquire::Retries", 3);
        option("Debug::NoLocking", true);
        // The system's hooks would clean its own caches and stamp its own files.
        Path noHooks = Files.writeString(state.resolve("apt.conf"), """
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
""");
        aptOptions.addAll(List.of("--config-file", noHooks.toString()));
        if (!isUbuntu()) {
            // Debian's stable releases carry only MariaDB.
            String source = "deb [signed-by=" + DEBIAN_KEYRING + "] " + debianMirror() + " sid main\n";
            option("Dir::Etc::sourcelist", Files.writeString(state.resolve("sources.list"), source));
            option("Dir::Etc::sourceparts", empty);
        }
    }

    private static boolean isUbuntu() throws IOException {
        return Files.readAllLines(Path.of("/etc/os-release")).stream()
                .anyMatch(line -> line.matches("ID(_LIKE)?=.*ubuntu.*"));
    }

    private static String debianMirror() {
        return mirrorIn(Commands.run(List.of("apt-get", "update", "--print-uris")))
                .orElseThrow(() -> new SandboxException("This machine's apt sources name no Debian mirror. "
                        + "Install Oracle MySQL 8.0 or later, and set ROWGATE_MYSQL_HOME."));
    }

    /** The first source that is Debian's own archive, as opposed to its security archive or a vendor's. */
    static Optional<String> mirrorIn(String printedUris) {
        return DEBIAN_SOURCE
                .matcher(printedUris)
                .results()
                .map(source -> source.group(1))
                .filter(uri -> uri.endsWith("/debian") || uri.endsWith("/debian.list"))
                .min(Comparator.comparing(uri -> uri.endsWith("/linux/debian")));
    }

    /** Ubuntu puts the series into the name, as in {@code mysql-server-core-8.0}. */
    private String newestSeries(String name) {
        return apt("apt-cache", List.of("pkgnames", name))
                .lines()
                .filter(found -> found.matches(Pattern.quote(name) + "(-[0-9.]+)?"))
                .max(Comparator.<String, Boolean>comparing(name::equals).thenComparing(Comparator.naturalOrder()))
                .orElse(name);
    }

    private void option(String name, Object value) {
        aptOptions.addAll(List.of("-o", name + "=" + value));
    }

    private String apt(String program, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(program));
        command.addAll(aptOptions);
        command.addAll(arguments);
        return Commands.run(command, line -> {
            Matcher download = DOWNLOAD.matcher(line);
            if (arguments.contains("install") && download.matches()) {
                progress.accept("  " + download.group(1) + ". " + download.group(2) + ", " + download.group(3));
            }
        });
    }
}
