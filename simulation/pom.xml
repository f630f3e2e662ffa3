<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.operationsgen</groupId>
    <artifactId>operations-gen-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>operations-gen-simulation</artifactId>
  <description>The runtime on a model chain and a model disk: random histories, and its rules</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.source.skip>true</maven.source.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <histories>2000</histories>
    <simulation.jvm>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</simulation.jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.operationsgen</groupId>
      <artifactId>operations-runtime-deployment</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>${slf4j.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <forkCount>2</forkCount>
          <argLine>${simulation.jvm}</argLine>
          <systemPropertyVariables>
            <histories>${histories}</histories>
          </systemPropertyVariables>
          <redirectTestOutputToFile>true</redirectTestOutputToFile>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>simulation</id>
      <properties>
        <histories>200000</histories>
        <!-- Stack traces take much of the time. A seed that fails can be played again with them. -->
        <simulation.jvm>-XX:+UseParallelGC -XX:-StackTraceInThrowable</simulation.jvm>
      </properties>
    </profile>
    <profile>
      <id>mutation</id>
      <dependencies>
        <!-- PIT changes the classes of the modules that are named here. -->
        <dependency>
          <groupId>dev.operationsgen</groupId>
          <artifactId>operations-runtime</artifactId>
          <version>${project.version}</version>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.30.2</version>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId>
                <artifactId>pitest-junit5-plugin</artifactId>
                <version>1.2.3</version>
              </dependency>
            </dependencies>
            <configuration>
              <crossModule>true</crossModule>
              <targetClasses>
                <param>dev.operationsgen.runtime.internal.engine.*</param>
                <param>dev.operationsgen.runtime.internal.journal.*</param>
                <param>dev.operationsgen.runtime.Execution</param>
                <param>dev.operationsgen.runtime.Replay</param>
                <param>dev.operationsgen.runtime.Handler</param>
                <param>dev.operationsgen.runtime.Asked</param>
                <param>dev.operationsgen.runtime.JointExecution*</param>
                <param>dev.operationsgen.runtime.Rethrown</param>
              </targetClasses>
              <targetTests>
                <param>dev.operationsgen.simulation.rules.*</param>
                <param>dev.operationsgen.runtime.*Test</param>
              </targetTests>
              <additionalClasspathElements>
                <element>${project.basedir}/../runtime/operations/target/test-classes</element>
              </additionalClasspathElements>
              <jvmArgs>
                <arg>-XX:TieredStopAtLevel=1</arg>
                <arg>-XX:+UseSerialGC</arg>
              </jvmArgs>
              <threads>2</threads>
              <outputFormats>HTML,CSV</outputFormats>
              <mutationThreshold>85</mutationThreshold>
            </configuration>
            <executions>
              <execution>
                <phase>test</phase>
                <goals>
                  <goal>mutationCoverage</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
