<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.cmdp4j</groupId>
    <artifactId>cmdp4j</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>cmdp4j-core</artifactId>
  <description>Environments, problems, policies and simulation with confidence intervals.</description>

  <properties>
    <module.name>io.cmdp4j.core</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-distribution</artifactId>
    </dependency>
  </dependencies>
</project>
