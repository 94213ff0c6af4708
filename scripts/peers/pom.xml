<?xml version="1.0" encoding="UTF-8"?>
<!-- Only a list of what scripts/peers/run fetches. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>emend</groupId>
  <artifactId>peers</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.languagetool</groupId>
      <artifactId>languagetool-server</artifactId>
      <version>6.8</version>
    </dependency>
  </dependencies>
</project>
