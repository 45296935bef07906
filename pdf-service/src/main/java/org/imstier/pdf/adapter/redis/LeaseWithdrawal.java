package org.imstier.pdf.adapter.redis;

import org.imstier.pdf.application.Subscribers;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.Ordered;

/**
 * Ends the lease as the first step of stopping, so that no more work comes while the PDF drains. Its successors find
 * every answer that it has had.
 */
public record LeaseWithdrawal(Lease lease, Subscribers subscribers)
        implements ApplicationListener<ContextClosedEvent>, Ordered {
    @Override
    public void onApplicationEvent(ContextClosedEvent closing) {
        subscribers.prepareToStop().join();
        lease.withdraw();
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }
}
