package dev.rowgate.aws.config;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The MySQL behind the API. */
public sealed interface Backend {
    /** An InnoDB Cluster that the stack makes. */
    record Cluster(
            List<Machine> members, Storage storage, Machine router, int routerCount, int natGateways, int rotationDays)
            implements Backend {
        static Cluster read(ContextReader context) {
            int count = Integer.parseInt(
                    context.text("memberCount", "[3579]", "3, 5, 7 or 9").orElse("3"));
            String series = Machine.series(context, "mysqlSeries", "9.7");
            String memberType = Machine.type(context, "memberInstanceType", "m7i.large");
            return new Cluster(
                    IntStream.rangeClosed(1, count)
                            .mapToObj(number -> Machine.read(context, "member" + number, memberType, series))
                            .toList(),
                    new Storage(
                            context.number("volumeGb", 20, 16_384, 100),
                            context.number("snapshotDays", 1, 1_000, 14),
                            context.text("restoreSnapshot", "snap-[0-9a-f]{8,17}", "a snapshot's id")),
                    Machine.read(context, "router", "t3.small", series),
                    context.number("routerCount", 2, 12, 2),
                    context.number("natGateways", 1, 3, 3),
                    context.number("rotationDays", 14, 365, 30));
        }
    }

    /** @param revision is raised to replace an instance although nothing else about it changes */
    record Machine(String instanceType, Optional<String> image, String mysqlSeries, int revision) {
        static Machine read(ContextReader context, String name, String instanceType, String series) {
            return new Machine(
                    type(context, name + ".instanceType", instanceType),
                    context.text(name + ".image", "ami-[0-9a-f]{8,17}", "an image's id"),
                    series(context, name + ".mysqlSeries", series),
                    context.number(name + ".revision", 0, 1_000_000, 0));
        }

        static String type(ContextReader context, String key, String otherwise) {
            return context.text(key, "[a-z]+\\d[a-z0-9-]*\\.[a-z0-9-]+", "an instance type such as m7i.large")
                    .orElse(otherwise);
        }

        static String series(ContextReader context, String key, String otherwise) {
            return context.text(key, "8\\.4|9\\.7", "an LTS series, 8.4 or 9.7").orElse(otherwise);
        }
    }

    /** @param restoreSnapshot what the first member's volume starts as */
    record Storage(int volumeGb, int snapshotDays, Optional<String> restoreSnapshot) {}

    /** A server that the operator already has, in a network of their own. */
    record Existing(
            String host,
            int port,
            String secretArn,
            String vpcId,
            List<String> subnetIds,
            Optional<String> securityGroupId)
            implements Backend {
        static Existing read(ContextReader context) {
            String key = "existingDatabase.";
            if (!context.has(key + "subnetIds")) {
                context.refuse(key + "subnetIds is missing: private subnets for the functions");
            }
            return new Existing(
                    context.required(key + "host", "\\w[\\w.-]{0,252}", "a host name, with no port"),
                    context.number(key + "port", 1, 65_535, 3306),
                    context.required(
                            key + "secretArn",
                            Config.arn("secretsmanager", "secret:\\S+-[A-Za-z0-9]{6}"),
                            "the whole ARN of a secret with username and password"),
                    context.required(key + "vpcId", "vpc-[0-9a-f]{8,17}", "a VPC's id"),
                    context.list(key + "subnetIds", "subnet-[0-9a-f]{8,17}", "a list of subnet ids"),
                    context.text(key + "securityGroupId", "sg-[0-9a-f]{8,17}", "a security group's id"));
        }
    }
}
