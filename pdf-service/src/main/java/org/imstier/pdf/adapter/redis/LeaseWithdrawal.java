package org.imstier.pdf.adapter.redis;

import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.Ordered;

/** Ends the lease as the first step of stopping, so that no more work comes while the PDF drains. */
public record LeaseWithdrawal(Lease lease) implements ApplicationListener<ContextClosedEvent>, Ordered {
    @Override
    public void onApplicationEvent(ContextClosedEvent closing) {
        lease.withdraw();
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }
}
