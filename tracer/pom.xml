<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>instdep</groupId>
    <artifactId>instdep-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>instdep-tracer</artifactId>
  <description>Runs an instrumented program and holds the run against the analysis.</description>

  <dependencies>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-api</artifactId>
    </dependency>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-frontend</artifactId>
    </dependency>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-parallelizer</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
