package dev.rowgate.local.cluster;

import dev.rowgate.cluster.model.Address;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rowgate sandbox}: breaks and mends the processes of a running {@code up --cluster}. */
@Command(name = "sandbox", description = "Kill, stop or start a member or Router of a running up --cluster.")
public final class SandboxCommand implements Runnable {
    @Parameters(
            index = "0",
            paramLabel = "kill|stop|start",
            description = "kill is a crash; stop is an orderly shutdown.")
    SandboxControl.Action action = SandboxControl.Action.START;

    @Parameters(index = "1", paramLabel = "ADDRESS", description = "host:port, as rowgate cluster status shows it.")
    String address = "";

    @Option(names = "--dir", paramLabel = "DIR", description = "The directory of up. Default: ${DEFAULT-VALUE}")
    Path dir = Path.of(".rowgate");

    @Override
    public void run() {
        Address server = Address.parse(address);
        SandboxControl.send(dir, action, server);
        System.out.println(server
                + switch (action) {
                    case KILL -> " was killed.";
                    case STOP -> " has stopped.";
                    case START -> " is running.";
                });
    }
}
