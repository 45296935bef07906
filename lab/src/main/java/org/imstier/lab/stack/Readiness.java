package org.imstier.lab.stack;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.support.RestClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Asks a process whether it can serve. */
interface Readiness {
    int TIMEOUT_MS = 1_000;
    int PROBE_TIMEOUT_MS = 10_000;
    String ITS_START = "its start";

    /** What the process says that it is waiting for. */
    Optional<String> ask() throws IOException;

    /** What the process is waiting for; empty when it is ready. */
    default Optional<String> waitingFor() {
        try {
            return ask();
        } catch (IOException | UncheckedIOException e) {
            return Optional.of(ITS_START);
        }
    }

    /** Any answer to an OPTIONS shows that a SIP server is there. */
    static Readiness ofSip(Port udp) {
        return () -> {
            try (DatagramSocket socket =
                    new DatagramSocket(IpAddress.of(udp.host()).withPort(0))) {
                String id = UUID.randomUUID().toString();
                byte[] ping = String.join(
                                "\r\n",
                                "OPTIONS sip:" + udp.host() + ":" + udp.number() + " SIP/2.0",
                                "Via: SIP/2.0/UDP " + udp.host() + ":" + socket.getLocalPort() + ";branch=z9hG4bK" + id,
                                "From: <sip:tier@" + udp.host() + ">;tag=1",
                                "To: <sip:" + udp.host() + ">",
                                "Call-ID: " + id,
                                "CSeq: 1 OPTIONS",
                                "\r\n")
                        .getBytes(US_ASCII);
                socket.connect(IpAddress.of(udp.host()).withPort(udp.number()));
                socket.setSoTimeout(TIMEOUT_MS);
                socket.send(new DatagramPacket(ping, ping.length));
                socket.receive(new DatagramPacket(ping, ping.length));
                return Optional.empty();
            }
        };
    }

    /** The readiness probes of the Spring Boot services in one process. */
    static Readiness ofServices(List<Port> httpPorts) {
        return () -> {
            Set<String> unmet = new LinkedHashSet<>();
            for (Port http : httpPorts) {
                unmet.addAll(unmetAt(http));
            }
            return unmet.isEmpty() ? Optional.empty() : Optional.of(String.join(" and ", unmet));
        };
    }

    /** {@link RestClient} would load TLS first, and take that time from the services that are starting. */
    private static List<String> unmetAt(Port http) throws IOException {
        URI uri = URI.create("http://" + http.host() + ":" + http.number() + "/actuator/health/readiness");
        HttpURLConnection probe = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
        probe.setConnectTimeout(TIMEOUT_MS);
        probe.setReadTimeout(PROBE_TIMEOUT_MS);
        try {
            if (probe.getResponseCode() == HttpURLConnection.HTTP_OK) {
                return List.of();
            }
            List<String> unmet = JsonMapper.shared()
                    .readTree(requireNonNullElse(probe.getErrorStream(), InputStream.nullInputStream()))
                    .at("/components/requirements/details/waitingFor")
                    .valueStream()
                    .map(JsonNode::asString)
                    .toList();
            return unmet.isEmpty() ? List.of(ITS_START) : unmet;
        } finally {
            probe.disconnect();
        }
    }

    /** Redis listens while it still loads its data, and answers PING only afterwards. */
    static Readiness ofRedis(Port port, Supplier<String> password) {
        String expected = "+OK\r\n+PONG\r\n";
        return () -> {
            try (Socket socket = new Socket(IpAddress.of(port.host()).toInetAddress(), port.number())) {
                socket.setSoTimeout(TIMEOUT_MS);
                socket.getOutputStream().write(("AUTH " + password.get() + "\r\nPING\r\n").getBytes(US_ASCII));
                String reply = new String(socket.getInputStream().readNBytes(expected.length()), US_ASCII);
                return reply.equals(expected) ? Optional.empty() : Optional.of("its data");
            }
        };
    }
}
