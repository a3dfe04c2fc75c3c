<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.cmdp4j</groupId>
    <artifactId>cmdp4j</artifactId>
    <version>0.3.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>cmdp4j-forecast</artifactId>
  <description>Forecasts of demand, and the calendar that they follow.</description>

  <properties>
    <module.name>io.cmdp4j.forecast</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.cmdp4j</groupId>
      <artifactId>cmdp4j-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.cmdp4j</groupId>
      <artifactId>cmdp4j-sales</artifactId>
    </dependency>
    <dependency>
      <groupId>de.focus-shift</groupId>
      <artifactId>jollyday-core</artifactId>
    </dependency>
    <dependency>
      <groupId>de.focus-shift</groupId>
      <artifactId>jollyday-jackson</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
