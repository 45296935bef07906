<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.imstier</groupId>
    <artifactId>tier</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>p-cscf-service</artifactId>
  <description>The SIP proxy that faces the UEs</description>

  <properties>
    <start-class>org.imstier.pcscf.PCscfService</start-class>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.imstier</groupId>
      <artifactId>tier-service</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.imstier</groupId>
      <artifactId>tier-sip</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.imstier</groupId>
      <artifactId>tier-ipsec</artifactId>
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
