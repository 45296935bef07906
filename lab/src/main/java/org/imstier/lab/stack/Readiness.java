package org.imstier.lab.stack;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.support.RestClient;
import tools.jackson.databind.JsonNode;

/** Asks a process whether it can serve. */
interface Readiness {

    /** What it is waiting for; empty when it is ready. */
    Optional<String> waitingFor();

    static Readiness whenListening(Port port) {
        return () -> port.acceptsConnections() ? Optional.empty() : Optional.of("its start");
    }

    /** The readiness probe of a Spring Boot service. */
    static Readiness ofService(Port http) {
        URI probe = URI.create("http://" + http.host() + ":" + http.number() + "/actuator/health/readiness");
        return () -> {
            try {
                RestClient.Reply reply = RestClient.get(probe, null);
                List<String> unmet = reply.body()
                        .at("/components/requirements/details/waitingFor")
                        .valueStream()
                        .map(JsonNode::asString)
                        .toList();
                return reply.status() == 200
                        ? Optional.empty()
                        : Optional.of(unmet.isEmpty() ? "its start" : String.join(" and ", unmet));
            } catch (UncheckedIOException e) {
                return Optional.of("its start");
            }
        };
    }

    /** Redis listens while it still loads its data, and answers PING only afterwards. */
    static Readiness ofRedis(Port port, String password) {
        String expected = "+OK\r\n+PONG\r\n";
        return () -> {
            try (Socket socket = new Socket(IpAddress.of(port.host()).toInetAddress(), port.number())) {
                socket.setSoTimeout(1_000);
                socket.getOutputStream().write(("AUTH " + password + "\r\nPING\r\n").getBytes(US_ASCII));
                String reply = new String(socket.getInputStream().readNBytes(expected.length()), US_ASCII);
                return reply.equals(expected) ? Optional.empty() : Optional.of("its data");
            } catch (IOException e) {
                return Optional.of("its start");
            }
        };
    }
}
