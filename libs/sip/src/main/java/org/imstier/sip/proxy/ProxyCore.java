package org.imstier.sip.proxy;

import io.netty.util.concurrent.EventExecutor;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.message.Status;
import org.imstier.sip.transaction.ServerTransaction;
import org.imstier.sip.transaction.TransactionUser;
import org.imstier.sip.transaction.Transactions;
import org.imstier.sip.transport.Hop;
import org.imstier.sip.transport.Sender;
import org.imstier.sip.transport.TransportAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries out a handler's decisions, and sends its node's own requests. It is confined to the event loop. */
final class ProxyCore implements TransactionUser {
    private static final Logger log = LoggerFactory.getLogger(ProxyCore.class);

    private final ProxyRuntime runtime;
    private final ProxyHandler handler;

    ProxyCore(ProxyConfiguration configuration, Sender sender, EventExecutor loop, ProxyHandler handler) {
        Transactions transactions = new Transactions(configuration.ends(), sender, loop, configuration.timers(), this);
        this.runtime = new ProxyRuntime(configuration, transactions, loop, new Mailboxes<>(loop), new FailedHops(loop));
        this.handler = handler;
    }

    Transactions transactions() {
        return runtime.transactions();
    }

    @Override
    public void onRequest(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        if (isPing(request)) {
            transaction.respond(request.response(Status.OK));
        } else {
            new ResponseContext(runtime, transaction).route(handler);
        }
    }

    @Override
    public void onAck(SipRequest ack, TransportAddress source) {
        CompletableFuture<Void> routed = runtime.calls()
                .submit(
                        ack.callId(),
                        () -> handler.route(InboundRequest.of(
                                        ack, source, runtime.configuration().ends(), refusal -> {}))
                                .thenAcceptAsync(this::forwardAck, runtime.loop()));
        Futures.detach(
                routed,
                failure -> log.debug("An ACK of call {} was dropped: {}", ack.callId(), Futures.describe(failure)));
    }

    void send(Target target, CompletableFuture<SipResponse> outcome) {
        new Branch(runtime, target, new Branch.Listener() {
                    @Override
                    public void onResponse(SipResponse response) {
                        if (!response.isProvisional()) {
                            outcome.complete(response);
                        }
                    }

                    @Override
                    public void onFailure(SipRefusal failure) {
                        outcome.completeExceptionally(failure);
                    }
                })
                .start();
    }

    /** Nothing answers an ACK, so only a transport error can make it try the next hop. */
    void acknowledge(Target target) {
        List<Hop> hops = runtime.hopsOf(target);
        CompletableFuture<Void> sent = acknowledge(target, hops.get(0));
        for (Hop hop : hops.subList(1, hops.size())) {
            sent = sent.exceptionallyCompose(failure -> acknowledge(target, hop));
        }
        Futures.detach(
                sent,
                failure -> log.info("An ACK could not be sent to {}: {}", target.hops(), Futures.describe(failure)));
    }

    private CompletableFuture<Void> acknowledge(Target target, Hop hop) {
        return Futures.attempt(
                () -> transactions().forwardStatelessly(target.requestFor().apply(hop), hop));
    }

    private void forwardAck(Routing routing) {
        if (routing instanceof Routing.Forward forward) {
            acknowledge(forward.targets().get(0));
        }
    }

    /** An OPTIONS for the proxy itself, as load balancers and dispatchers send. */
    private boolean isPing(SipRequest request) {
        return request.is(Method.OPTIONS)
                && SipUri.tryParse(request.uri())
                        .filter(uri -> uri.user() == null
                                && runtime.configuration().ends().areNamedBy(uri))
                        .isPresent();
    }
}
