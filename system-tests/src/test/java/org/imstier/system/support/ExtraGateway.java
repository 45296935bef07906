package org.imstier.system.support;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A second gateway for APN {@code ims}, with short timers, and a link to the master that a test can slow down. */
public final class ExtraGateway implements BeforeAllCallback, AfterAllCallback {
    public static final IpAddress ADDRESS = IpAddress.of("127.0.0.6");
    public static final String IDENTITY = "gateway-2.ims.test";
    public static final String ROOT = "http://127.0.0.1:18095/api/v1";

    private final Map<String, String> settings = new LinkedHashMap<>(Map.of(
            "address", ADDRESS.toString(),
            "allowed-pdfs", "pdf-1.ims.test,pdf-2.ims.test",
            "t3-response", "300ms",
            "n3-requests", "3",
            "apns.ims.ipv4-pool", "127.47.0.0/24",
            "apns.ims.p-cscf", "127.0.0.1"));
    private SlowLink link;
    private ExtraService service;

    /** @param more NAME=VALUE, under {@code tier.gateway} */
    public ExtraGateway(String... more) {
        Stream.of(more).map(setting -> setting.split("=", 2)).forEach(pair -> settings.put(pair[0], pair[1]));
    }

    @Override
    public void beforeAll(ExtensionContext context) throws IOException {
        link = new SlowLink();
        start();
    }

    @Override
    public void afterAll(ExtensionContext context) throws IOException {
        try {
            service.close();
        } finally {
            link.close();
        }
    }

    public SlowLink link() {
        return link;
    }

    public void crash() {
        service.kill();
    }

    public void crashAndRestart() throws IOException {
        crash();
        start();
    }

    /** The IMSIs of its stored connections. */
    public static List<String> imsis() {
        return Lab.records("connections:" + IDENTITY).stream()
                .map(connection -> connection.path("imsi").asString())
                .toList();
    }

    /** Its Gx sessions that hold a pin. */
    public static List<String> sessions() {
        return Lab.sessions().stream()
                .filter(session -> session.startsWith("gw:" + IDENTITY))
                .toList();
    }

    private void start() throws IOException {
        service = new ExtraService(
                "gateway-adapter",
                18095,
                Map.of("TIER_HTTP_KEY", Lab.stack().data().apiKey()),
                Stream.concat(
                        Stream.of("tier.diameter.identity=" + IDENTITY, "tier.diameter.master.port=" + link.port()),
                        settings.entrySet().stream().map(setting -> "tier.gateway." + setting)));
        service.awaitReadiness();
    }
}
