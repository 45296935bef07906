package org.imstier.system.support;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.tunnel.InitiateRequest;
import org.imstier.lab.sim.MobileStation;

/** Takes what has come to a mobile station. */
public final class Stations {
    private static final Duration QUIET = Duration.ofMillis(400);

    private Stations() {}

    /** Waits for the gateway to ask for a context. The SGSN holds its response until the station has decided. */
    public static InitiateRequest expectInitiate(MobileStation station) {
        MessageType type = MessageType.INITIATE_PDP_CONTEXT_ACTIVATION_REQUEST;
        return InitiateRequest.read(station.requests().take(type.toString(), request -> request.type() == type));
    }

    /** The next so many packets. */
    public static List<Octets> receiveAll(MobileStation station, int count) {
        return Stream.generate(
                        () -> station.downlink().take("a packet", any -> true).packet())
                .limit(count)
                .toList();
    }

    /** The packets that come until none has for a moment. */
    public static List<Octets> drain(MobileStation station) {
        return Stream.generate(() -> station.downlink().poll(delivery -> true, QUIET))
                .takeWhile(Optional::isPresent)
                .flatMap(Optional::stream)
                .map(MobileStation.Delivery::packet)
                .toList();
    }
}
