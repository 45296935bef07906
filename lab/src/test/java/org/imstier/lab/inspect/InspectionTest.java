package org.imstier.lab.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import com.google.common.base.Splitter;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.imstier.common.net.IpAddress;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code tier status --url} exits with 0 exactly when {@link Inspection#status} holds. */
class InspectionTest {
    @ParameterizedTest
    @CsvSource({
        "master:READY pdf-service:READY, true",
        "master:READY pdf-service:READY pdf-service:STOPPED, true",
        "master:READY pdf-service:STOPPED, false",
        "master:READY pdf-service:READY pdf-service:SILENT, false",
        "master:READY, false"
    })
    void aRemoteTierIsReadyIfEveryServiceHasAReadyNodeAndNoFaultyOne(String nodes, boolean ready, @TempDir Path folder)
            throws IOException {
        String json = Splitter.on(' ')
                .splitToStream(nodes)
                .map(node -> node.replaceFirst("(.+):(.+)", "{\"service\": \"$1\", \"state\": \"$2\"}"))
                .collect(Collectors.joining(",", "{\"nodes\": [", "]}"));
        HttpServer master = HttpServer.create(IpAddress.of("127.0.0.1").withPort(0), 0);
        master.createContext("/api/v1/status", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(json.getBytes(UTF_8));
            }
        });
        master.start();
        try {
            MasterOptions options = new MasterOptions();
            options.url = "127.0.0.1:" + master.getAddress().getPort();
            options.keyFile = Files.writeString(folder.resolve("key"), "key");
            options.json = true;

            assertThat(new Inspection(
                                    options,
                                    () -> fail("a remote status needs no local stack"),
                                    new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                            .status())
                    .isEqualTo(ready);
        } finally {
            master.stop(0);
        }
    }
}
