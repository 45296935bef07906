package org.imstier.system.support;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A core of raw text on UDP, which shows a test exactly what the P-CSCF sends it. */
public final class ScriptedCore implements AutoCloseable {
    public static final String HOST_PORT = "127.0.0.10:5070";
    public static final String SERVICE_ROUTE = "<sip:orig@" + HOST_PORT + ";lr>";

    private final RawPeer peer;

    public ScriptedCore() throws IOException {
        this(() -> ExtraPCscf.ADDRESS);
    }

    public ScriptedCore(Supplier<InetSocketAddress> pCscf) throws IOException {
        peer = RawPeer.udp("127.0.0.10", 5070, pCscf);
    }

    public RawPeer peer() {
        return peer;
    }

    /** The request that has the Call-ID of this one, as it arrives here. */
    public RawSip expect(RawSip sent) {
        String callId = Stream.concat(sent.headers("Call-ID").stream(), sent.headers("i").stream())
                .findFirst()
                .orElseThrow();
        return peer.expect(message ->
                message.text().startsWith(sent.firstLine()) && message.text().contains(callId));
    }

    /** Registers a UE. @return the Path that leads to it */
    @CanIgnoreReturnValue
    public String register(RawPeer ue, String user, String... otherIdentities) {
        RawSip sent = ue.send(ue.register(user));
        RawSip register = expect(sent);
        peer.send(register.response(200)
                .with("Contact", register.header("Contact"))
                .with("Service-Route", SERVICE_ROUTE)
                .with(
                        "P-Associated-URI",
                        Stream.concat(Stream.of(register.header("To")), Stream.of(otherIdentities))
                                .collect(Collectors.joining(", "))));
        ue.expectFinal(sent, 200);
        return register.header("Path");
    }

    /** A request for the UE at the end of a Path. */
    public RawSip toUe(String method, String contact, String path) {
        return peer.request(method, "remote", contact).with("Route", path);
    }

    @Override
    public void close() throws IOException {
        peer.close();
    }
}
