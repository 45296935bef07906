package org.imstier.service;

import org.springframework.context.SmartLifecycle;

/** Starts a part of a service once all of the service has been built, and stops it before any is taken down. */
public final class Startup implements SmartLifecycle {
    private final Runnable start;
    private final Runnable stop;
    private volatile boolean running;

    public Startup(Runnable start, Runnable stop) {
        this.start = start;
        this.stop = stop;
    }

    @Override
    public void start() {
        start.run();
        running = true;
    }

    @Override
    public void stop() {
        running = false;
        stop.run();
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
