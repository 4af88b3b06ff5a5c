<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>instdep</groupId>
    <artifactId>instdep-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>instdep-testkit</artifactId>
  <description>Random programs and the model printer, for tests. Not shipped.</description>

  <dependencies>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-model</artifactId>
    </dependency>
  </dependencies>
</project>
