package dev.rowgate.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Runs programs that end by themselves. */
public final class Commands {
    private Commands() {}

    public static List<String> with(List<String> command, String... arguments) {
        return Stream.concat(command.stream(), Stream.of(arguments)).toList();
    }

    /** Returns all that the program printed, or throws with it. */
    public static String run(List<String> command) {
        return run(command, line -> {});
    }

    public static String run(List<String> command, Consumer<String> eachLine) {
        return run(command, "", eachLine);
    }

    static void runWithInput(List<String> command, String input) {
        run(command, input, line -> {});
    }

    private static String run(List<String> command, String input, Consumer<String> eachLine) {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("LC_ALL", "C");
        StringBuilder output = new StringBuilder();
        try {
            Process process = ChildProcess.tiedToThisJvm(builder);
            try (Writer in = process.outputWriter(UTF_8)) {
                in.write(input);
            }
            try (BufferedReader lines = process.inputReader(UTF_8)) {
                lines.lines().forEach(line -> {
                    output.append(line).append('\n');
                    eachLine.accept(line);
                });
            }
            if (process.waitFor() != 0) {
                throw new SandboxException(
                        command.get(0) + " failed:\n" + output.toString().strip());
            }
            return output.toString();
        } catch (IOException e) {
            throw new SandboxException("Could not run " + command.get(0) + ": " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SandboxException("Interrupted while running " + command.get(0), e);
        }
    }

    static Optional<String> outputIfSuccessful(List<String> command) {
        try {
            return Optional.of(run(command));
        } catch (SandboxException e) {
            return Optional.empty();
        }
    }
}
