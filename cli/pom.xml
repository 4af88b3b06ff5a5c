<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>instdep</groupId>
    <artifactId>instdep-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>instdep-cli</artifactId>
  <description>Commands and report formats.</description>

  <dependencies>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-api</artifactId>
    </dependency>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-parallelizer</artifactId>
    </dependency>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-tracer</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
  </dependencies>
</project>
