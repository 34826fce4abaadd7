<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.iopctl</groupId>
    <artifactId>iopctl-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>iopctl-driver</artifactId>
  <description>The register map, standard PCI decoding and the units of the 4138xx</description>

  <dependencies>
    <dependency>
      <groupId>io.iopctl</groupId>
      <artifactId>iopctl-native-bindings</artifactId>
    </dependency>
    <dependency>
      <groupId>io.iopctl</groupId>
      <artifactId>iopctl-native-bindings</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>
</project>
