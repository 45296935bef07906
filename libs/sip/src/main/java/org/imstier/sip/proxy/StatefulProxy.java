package org.imstier.sip.proxy;

import java.util.concurrent.ConcurrentHashMap;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.concurrent.Scheduler;

/** Listens on UDP and TCP, and carries out a handler's decisions with forking, CANCEL, timers and error responses. */
public final class StatefulProxy implements AutoCloseable {
    /** More than the cores, because a send may block while it connects. */
    private static final int WORKERS = 8;

    private final ProxyAddress address;
    private final ProxyRuntime runtime;

    public StatefulProxy(ProxyAddress address) {
        Scheduler workers = new Scheduler("sip", WORKERS);
        this.address = address;
        this.runtime = new ProxyRuntime(
                new SipEndpoint(address), workers, new Mailboxes<>(workers), new ConcurrentHashMap<>());
    }

    public void start(ProxyHandler handler) {
        runtime.endpoint().listen(new ProxyListener(address, runtime, handler));
    }

    @Override
    public void close() {
        runtime.workers().close();
        runtime.endpoint().close();
    }
}
