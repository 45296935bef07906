<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.imstier</groupId>
    <artifactId>tier</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>all-in-one</artifactId>
  <description>Runs any of the services, or all of them in one process</description>

  <properties>
    <start-class>org.imstier.allinone.AllInOne</start-class>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.imstier</groupId>
      <artifactId>token-service</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.imstier</groupId>
      <artifactId>master-pdf-service</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.imstier</groupId>
      <artifactId>pdf-service</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.imstier</groupId>
      <artifactId>gateway-adapter</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.imstier</groupId>
      <artifactId>p-cscf-service</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
