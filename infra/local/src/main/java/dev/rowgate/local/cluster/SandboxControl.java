package dev.rowgate.local.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Secret;
import dev.rowgate.cluster.server.ServerException;
import dev.rowgate.sandbox.Folders;
import dev.rowgate.sandbox.SandboxCluster;
import dev.rowgate.sandbox.SandboxException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;

/**
 * Lets {@code rowgate sandbox} reach the {@code up} that owns the processes. A request is one line on a loopback socket,
 * with a token from a file that only the directory's owner can read.
 */
public final class SandboxControl implements AutoCloseable {
    public static final String FILE = "sandbox-control";

    private static final String DONE = "done";

    /** What can be done to a server or to Router. */
    public enum Action {
        KILL,
        STOP,
        START
    }

    private final SandboxCluster sandbox;
    private final Path file;
    private final String token = Secret.random().reveal();
    private final ServerSocket listener;

    public SandboxControl(SandboxCluster sandbox, Path file) {
        this.sandbox = sandbox;
        this.file = file;
        try {
            this.listener = new ServerSocket(0, 16, InetAddress.getLoopbackAddress());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Folders.writePrivate(file, listener.getLocalPort() + " " + token);
        inBackground(this::listen);
    }

    /** Returns when the process has ended or, for a start, answers. */
    public static void send(Path dir, Action action, Address address) {
        String reply;
        try {
            String[] control = Files.readString(dir.resolve(FILE)).split(" ");
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(control[0]))) {
                socket.getOutputStream().write((control[1] + " " + action + " " + address + "\n").getBytes(UTF_8));
                reply = new String(socket.getInputStream().readAllBytes(), UTF_8);
            }
        } catch (IOException e) {
            throw new SandboxException("no rowgate up --cluster is running in " + dir, e);
        }
        if (!reply.equals(DONE)) {
            throw new SandboxException(reply.isEmpty() ? "rowgate up did not answer" : reply);
        }
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(file);
        listener.close();
    }

    private void listen() {
        while (!listener.isClosed()) {
            try {
                Socket client = listener.accept();
                inBackground(() -> serve(client));
            } catch (IOException e) {
                // Closed, which ends the loop.
            }
        }
    }

    private void serve(Socket client) {
        try (client) {
            client.setSoTimeout(5_000);
            String line = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8)).readLine();
            String[] words = String.valueOf(line).split(" ");
            if (words.length == 3 && MessageDigest.isEqual(words[0].getBytes(UTF_8), token.getBytes(UTF_8))) {
                client.getOutputStream()
                        .write(perform(Action.valueOf(words[1]), Address.parse(words[2]))
                                .getBytes(UTF_8));
            }
        } catch (IOException e) {
            // The client has gone, and there is nobody to tell.
        }
    }

    private String perform(Action action, Address address) {
        try {
            switch (action) {
                case KILL -> sandbox.process(address).kill();
                case STOP -> sandbox.process(address).close();
                case START -> sandbox.start(address);
            }
            return DONE;
        } catch (SandboxException | ClusterException | ServerException e) {
            return String.valueOf(e.getMessage());
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "sandbox-control");
        thread.setDaemon(true);
        thread.start();
    }
}
