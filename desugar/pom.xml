<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>instdep</groupId>
    <artifactId>instdep-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>instdep-desugar</artifactId>
  <description>Rewrites the classes of the packages for the quick compiler. Only its list class is shipped.</description>

  <dependencies>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-commons</artifactId>
      <version>9.9.1</version>
    </dependency>
  </dependencies>
</project>
