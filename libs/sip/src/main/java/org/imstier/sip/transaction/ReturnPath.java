package org.imstier.sip.transaction;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Via;
import org.imstier.sip.transport.Hop;
import org.imstier.sip.transport.Sender;
import org.imstier.sip.transport.TransportAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where the responses to a request go (RFC 3261 18.2.2, RFC 3581 4). It is always the address that the request came
 * from, so no header can aim them at a third party.
 */
record ReturnPath(TransportAddress source, Via via) {
    private static final Logger log = LoggerFactory.getLogger(ReturnPath.class);

    void send(SipResponse response, byte[] encoded, Sender sender) {
        Function<Hop, CompletableFuture<Void>> over = hop -> sender.send(response, encoded, hop);
        TransportAddress listening = source.withPort(via.port());
        // Behind a NAT the port in Via means nothing, so rport is taken as asked for (TS 24.229 F.4.2).
        boolean direct = via.isSentBy(source.address());
        CompletableFuture<Void> sent = switch (source.transport()) {
            case UDP -> over.apply(Hop.flow(direct && !via.parameters().has("rport") ? listening : source));
            case TCP ->
                over.apply(Hop.flow(source))
                        .exceptionallyCompose(
                                closed -> direct ? over.apply(Hop.server(listening)) : failedFuture(closed));
            case TLS -> over.apply(Hop.flow(source));
        };
        Futures.detach(
                sent,
                failure -> log.info(
                        "A {} could not be sent to {}: {}", response.status(), source, Futures.describe(failure)));
    }
}
