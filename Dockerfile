# One image for all services. Its arguments choose one or several, as in: -jar all-in-one.jar pdf-service
FROM eclipse-temurin:17-jdk-noble AS build
WORKDIR /source
COPY . .
RUN ./mvnw --batch-mode --no-transfer-progress -Dmaven.test.skip -Dspotless.check.skip -pl '!system-tests' package \
  && deploy/rootfs /rootfs

FROM scratch
LABEL org.opencontainers.image.title="IMS policy tier" \
  org.opencontainers.image.version="0.1.0" \
  org.opencontainers.image.licenses="AGPL-3.0-only"
COPY --from=build /rootfs /
USER 10001:10001
WORKDIR /opt/tier
ENV SERVER_ADDRESS=0.0.0.0
ENV LOGGING_STRUCTURED_FORMAT_CONSOLE=ecs
ENTRYPOINT ["/opt/java/bin/java", "@/opt/tier/jvm.options", "-XX:SharedArchiveFile=all-in-one.jsa", "-XX:MaxRAMPercentage=60"]
CMD ["-jar", "lab.jar", "--help"]
