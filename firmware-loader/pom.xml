<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.iopctl</groupId>
    <artifactId>iopctl-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>iopctl-firmware-loader</artifactId>
  <description>Firmware images and their way onto a board</description>

  <dependencies>
    <dependency>
      <groupId>io.iopctl</groupId>
      <artifactId>iopctl-driver</artifactId>
    </dependency>
    <dependency>
      <groupId>io.iopctl</groupId>
      <artifactId>iopctl-emulator</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.iopctl</groupId>
      <artifactId>iopctl-native-bindings</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>
</project>
