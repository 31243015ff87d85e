package dev.rowgate.aws.testing;

import dev.rowgate.sandbox.DistributionPackages;
import dev.rowgate.sandbox.MysqlInstallation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Real programs that the tests fetch once, as they do MySQL. */
public final class Tools {
    private Tools() {}

    public static MysqlInstallation mysql() {
        return MysqlInstallation.locate(System.getenv(), System.out::println);
    }

    public static Path fetch(String name, String... packages) {
        return DistributionPackages.fetch(
                MysqlInstallation.cache(System.getenv()).resolve(name), List.of(packages), System.out::println);
    }

    /** A Python that has moto. */
    public static List<String> python() {
        Path moto = fetch("moto", "python3-moto", "python3-flask", "python3-flask-cors");
        List<String> command = new ArrayList<>(List.of(
                "env",
                "PYTHONHOME=" + moto.resolve("usr"),
                "PYTHONPATH=" + moto.resolve("usr/lib/python3/dist-packages"),
                "MOTO_EC2_LOAD_DEFAULT_AMIS=false"));
        command.addAll(command(moto, "python3"));
        return command;
    }

    public static List<String> command(Path unpacked, String program) {
        return new MysqlInstallation.Unpacked(unpacked).command(program);
    }
}
