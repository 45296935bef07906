<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.imstier</groupId>
    <artifactId>tier</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>lab</artifactId>
  <description>The tier command: launcher, demo, lab core and simulators</description>

  <properties>
    <start-class>org.imstier.lab.Tier</start-class>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.imstier</groupId>
      <artifactId>tier-gtp</artifactId>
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
    <dependency>
      <groupId>org.imstier</groupId>
      <artifactId>tier-diameter</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.imstier</groupId>
      <artifactId>tier-store</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>${picocli.version}</version>
    </dependency>
    <dependency>
      <groupId>com.github.codemonstur</groupId>
      <artifactId>embedded-redis</artifactId>
    </dependency>
    <dependency>
      <groupId>tools.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
      <scope>runtime</scope>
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
