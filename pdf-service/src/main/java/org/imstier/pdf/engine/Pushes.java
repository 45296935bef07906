package org.imstier.pdf.engine;

import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.imstier.diameter.base.TimeLimit;
import org.imstier.pdf.subscriber.Push;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.service.link.MasterLink;
import org.imstier.store.feed.GatewayFeeds;
import org.imstier.store.pin.PinDirectory;

/** Sends what the PDF owes its peers. */
public final class Pushes {
    private final GatewayPushes gateways;
    private final AfPushes afs;

    public Pushes(MasterLink link, GatewayFeeds feeds, PinDirectory pins, PolicyTrace trace, Clock clock) {
        this.gateways = new GatewayPushes(link, feeds, pins, trace, clock);
        this.afs = new AfPushes(link, pins, trace, clock);
    }

    /**
     * @param limit when another PDF may send newer rules, which have no version to tell them by
     * @return the event that the outcome is for the subscriber
     */
    CompletableFuture<UnaryOperator<Subscriber>> send(Push push, TimeLimit limit) {
        if (push instanceof Push.WholeDecision decision) {
            return gateways.send(decision);
        }
        if (push instanceof Push.Rules rules) {
            return gateways.send(rules, limit);
        }
        return push instanceof Push.Notice notice ? afs.send(notice) : afs.send((Push.Abort) push);
    }
}
