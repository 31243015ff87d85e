<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.rowgate</groupId>
    <artifactId>rowgate</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>rowgate-cluster-function</artifactId>
  <description>Reports on the cluster, runs its operations and heals it.</description>

  <dependencies>
    <dependency>
      <groupId>dev.rowgate</groupId>
      <artifactId>rowgate-lambda</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.rowgate</groupId>
      <artifactId>rowgate-cluster</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Optional, which keeps them out of the command line. They are packaged with this function all the same. -->
    <dependency>
      <groupId>software.amazon.awssdk</groupId>
      <artifactId>dynamodb</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>software.amazon.awssdk</groupId>
      <artifactId>ec2</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>software.amazon.awssdk</groupId>
      <artifactId>lambda</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>
</project>
