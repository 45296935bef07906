package org.imstier.gateway.push;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.PdpAddresses;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.trace.GtpTrace;
import org.imstier.gtp.extension.AddressClaim;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.json.JsonMapper;

/**
 * Tells push applications, on one stream that all gateways share. openapi.yaml fixes the JSON names.
 *
 * @param stream appends an event, given its type and its JSON
 */
public record PushEvents(BiFunction<String, String, CompletableFuture<Void>> stream, GtpTrace trace) {
    private static final Logger log = LoggerFactory.getLogger(PushEvents.class);

    /** @param remembered the addresses at which a sender may know the UE */
    record ActivationEvent(Imsi imsi, Apn apn, List<IpAddress> addresses, List<IpAddress> remembered) {}

    /** @param packets how many were delivered, or else dropped */
    record PushEvent(
            Imsi imsi,
            Apn apn,
            IpAddress address,
            @JsonUnwrapped PushResult result,
            int packets) {}

    void activated(PdnConnection connection, List<IpAddress> remembered) {
        PdpAddresses access = connection.access();
        append("activation", new ActivationEvent(connection.imsi(), access.apn(), access.addresses(), remembered));
    }

    void ended(AddressClaim claim, PushResult result, int packets) {
        trace.note(claim, "a push with " + packets + " packets has ended", String.valueOf(result.outcome()));
        append("push", new PushEvent(claim.imsi(), claim.apn(), claim.address(), result, packets));
    }

    private void append(String type, Object data) {
        Futures.detach(
                stream.apply(type, JsonMapper.shared().writeValueAsString(data)),
                failure -> log.warn("A push event is lost: {}", Futures.describe(failure)));
    }
}
