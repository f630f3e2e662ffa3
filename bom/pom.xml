<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- Without a parent, so that importing it pins no version but ours. -->
  <groupId>dev.operationsgen</groupId>
  <artifactId>operations-gen-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>One version for all libraries of operations-gen</description>

  <licenses>
    <license>
      <name>MIT</name>
      <url>https://opensource.org/license/mit</url>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.operationsgen</groupId>
        <artifactId>operations-gen-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.operationsgen</groupId>
        <artifactId>operations-gen-evm</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.operationsgen</groupId>
        <artifactId>operations-gen-solana</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.operationsgen</groupId>
        <artifactId>operations-runtime</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.operationsgen</groupId>
        <artifactId>operations-runtime-evm</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.operationsgen</groupId>
        <artifactId>operations-runtime-solana</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.operationsgen</groupId>
        <artifactId>operations-runtime-proposals</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.operationsgen</groupId>
        <artifactId>operations-runtime-deployment</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.operationsgen</groupId>
        <artifactId>operations-runtime-jobs</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.operationsgen</groupId>
        <artifactId>operations-runtime-console</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.operationsgen</groupId>
        <artifactId>operations-runtime-testing</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <version>3.1.4</version>
      </plugin>
    </plugins>
  </build>
</project>
