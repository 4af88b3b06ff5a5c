<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>instdep</groupId>
    <artifactId>instdep-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>instdep-analysis</artifactId>
  <description>The heap analysis and symbolic evaluation, on which verdicts rest.</description>

  <dependencies>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-model</artifactId>
    </dependency>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-solver</artifactId>
    </dependency>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-frontend</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
