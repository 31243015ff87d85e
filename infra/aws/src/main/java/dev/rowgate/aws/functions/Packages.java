package dev.rowgate.aws.functions;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Lays Maven's jars out as Lambda wants them. A module gets the layers that it depends on, and brings along only the
 * libraries that they lack, so a new function needs no packaging of its own.
 */
public final class Packages {
    /** Each leaves out what those before it hold, so whoever needs one needs those too. */
    private static final List<String> LAYERS = List.of("core", "lambda", "cluster");

    /** A folder to be zipped, and the names of the layers that complete it. */
    public record Bundle(Path folder, List<String> layers) {}

    private final Path root;
    private final Path output;
    private final Map<String, Bundle> made = new HashMap<>();

    public Packages(Path repository, Path output) {
        this.root = repository.toAbsolutePath().normalize();
        this.output = output.toAbsolutePath().normalize();
    }

    public Bundle layer(String name) {
        return bundle("layers/" + name, "java/lib", LAYERS.subList(0, LAYERS.indexOf(name)));
    }

    public Bundle function(String name) {
        List<Path> jars = jars("functions/" + name);
        int needed = LAYERS.size();
        while (!jars.contains(jars("layers/" + LAYERS.get(needed - 1)).get(0))) {
            needed--;
        }
        return bundle("functions/" + name, "lib", LAYERS.subList(0, needed));
    }

    /** A place for another asset, beside the functions and layers. */
    public Path folder(String name) {
        return output.resolve(name);
    }

    private Bundle bundle(String module, String jarFolder, List<String> layers) {
        return made.computeIfAbsent(module, any -> {
            List<Path> jars = new ArrayList<>(jars(module));

            layers.forEach(layer -> jars.removeAll(jars("layers/" + layer)));
            Path folder = output.resolve(module);
            fill(folder.resolve(jarFolder), jars);
            return new Bundle(folder, layers);
        });
    }

    /** The module's own jar, then what it needs at run time. */
    private List<Path> jars(String module) {
        Path target = root.resolve(module).resolve("target");
        try (Stream<Path> files = Files.list(target)) {
            Path own = files.filter(file -> file.toString().endsWith(".jar"))
                    .max(Comparator.comparing(jar -> jar.toFile().lastModified()))
                    .orElseThrow(() -> new IOException("no jar in " + target));
            List<Path> jars = new ArrayList<>(List.of(own.toRealPath()));
            for (String jar :
                    Files.readString(target.resolve("runtime-classpath.txt")).split(File.pathSeparator)) {
                jars.add(Path.of(jar).toRealPath());
            }
            return jars;
        } catch (IOException e) {
            throw new UncheckedIOException(module + " is not packaged. Run mvn package first.", e);
        }
    }

    private static void fill(Path folder, List<Path> jars) {
        try (Stream<Path> stale = Files.list(Files.createDirectories(folder))) {
            for (Path file : stale.toList()) {
                Files.delete(file);
            }
            for (Path jar : jars) {
                Files.copy(jar, folder.resolve(jar.getFileName()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
