<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>instdep</groupId>
    <artifactId>instdep-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>instdep-dependence</artifactId>
  <description>Footprints, the dependence tests, witnesses and verdicts.</description>

  <dependencies>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-transducers</artifactId>
    </dependency>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-invariants</artifactId>
    </dependency>
    <dependency>
      <groupId>instdep</groupId>
      <artifactId>instdep-frontend</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
