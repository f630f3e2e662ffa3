<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.operationsgen</groupId>
    <artifactId>operations-gen-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>operations-gen-core</artifactId>
  <description>Config nodes, diagnostics, dispatch to chain families and writing files</description>

  <dependencies>
    <dependency>
      <groupId>org.yaml</groupId>
      <artifactId>snakeyaml</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.java-diff-utils</groupId>
      <artifactId>java-diff-utils</artifactId>
      <version>4.16</version>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <directory>../templates</directory>
        <targetPath>dev/operationsgen/core/templates</targetPath>
        <excludes>
          <exclude>starter-config.yaml</exclude>
        </excludes>
      </resource>
    </resources>
  </build>
</project>
