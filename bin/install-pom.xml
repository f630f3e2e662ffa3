<?xml version="1.0" encoding="UTF-8"?>
<!-- In the release archive, `mvn -f maven` puts the artifacts beside this file into the local Maven repository. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.operationsgen</groupId>
  <artifactId>operations-gen-installer</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <build>
    <defaultGoal>validate</defaultGoal>
    <plugins>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <version>3.1.4</version>
        <executions>
{{executions}}
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
