<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>instdep</groupId>
    <artifactId>instdep-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>instdep-control-automaton</artifactId>
  <description>The control automaton, control words and forks.</description>

  <dependencies>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-model</artifactId>
    </dependency>
    <dependency>
      <groupId>dk.brics</groupId>
      <artifactId>automaton</artifactId>
    </dependency>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-frontend</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
