package org.imstier.system.support;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;

/** A second P-CSCF, with the settings that a test class needs. */
public final class ExtraPCscf extends ExtraService {
    public static final int PORT = 5160;
    public static final InetSocketAddress ADDRESS = IpAddress.of("127.0.0.1").withPort(PORT);

    private static final int HTTP_PORT = 18091;

    /** @param settings those that do not begin with "tier." are under {@code tier.p-cscf} */
    public ExtraPCscf(String name, String... settings) throws IOException {
        super(
                "p-cscf-service",
                HTTP_PORT,
                Map.of(),
                Stream.concat(
                                Stream.of(
                                        "port=" + PORT, "pool=" + name, "tier.diameter.identity=" + name + ".ims.test"),
                                Stream.of(settings))
                        .map(setting -> setting.startsWith("tier.") ? setting : "tier.p-cscf." + setting));
    }
}
