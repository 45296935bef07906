package org.imstier.sip.proxy;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.transport.ProtectedTransport;
import org.imstier.sip.transport.SipTransport;
import org.jspecify.annotations.Nullable;

/** A proxy on its own sockets, with forking, failover, CANCEL, timers and error responses. */
public final class StatefulProxy implements UserAgentClient, AutoCloseable {
    private final ProxyConfiguration configuration;
    /** One thread, so that transports, transactions and branches need no locks. Nothing on it blocks. */
    private final EventLoop loop;

    private final SipTransport transport;
    private volatile @Nullable ProxyCore core;

    /** @param loop the caller's event loop, which must outlive the proxy */
    public StatefulProxy(ProxyConfiguration configuration, EventLoop loop) {
        this(configuration, null, loop);
    }

    /** @param ipsec serves the ends that are protected; null if none is */
    public StatefulProxy(ProxyConfiguration configuration, @Nullable ProtectedTransport ipsec, EventLoop loop) {
        this.loop = loop;
        this.configuration = configuration;
        this.transport = new SipTransport(configuration.ends(), configuration.tls(), ipsec, loop);
    }

    /** Returns once every socket listens. */
    public void start(ProxyHandler handler) {
        ProxyCore started = new ProxyCore(configuration, transport, loop, handler);
        transport.listen(started.transactions());
        core = started;
    }

    @Override
    public CompletableFuture<SipResponse> send(Target target) {
        CompletableFuture<SipResponse> outcome = new CompletableFuture<>();
        Futures.detach(
                CompletableFuture.runAsync(
                        () -> requireNonNull(core, "the proxy has not started").send(target, outcome), loop),
                outcome::completeExceptionally);
        return outcome;
    }

    @Override
    public void acknowledge(Target target) {
        loop.execute(() -> requireNonNull(core, "the proxy has not started").acknowledge(target));
    }

    @Override
    public void close() {
        transport.close();
    }
}
