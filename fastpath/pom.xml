<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.ribway</groupId>
    <artifactId>ribway</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>ribway-fastpath</artifactId>
  <description>The forwarder: ports, workers and the packet pipeline.</description>

  <dependencies>
    <dependency>
      <groupId>io.ribway</groupId>
      <artifactId>ribway-native</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ribway</groupId>
      <artifactId>ribway-fib</artifactId>
    </dependency>
    <dependency>
      <groupId>org.agrona</groupId>
      <artifactId>agrona</artifactId>
    </dependency>
  </dependencies>
</project>
