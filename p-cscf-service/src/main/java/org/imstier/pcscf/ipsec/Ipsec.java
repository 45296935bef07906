package org.imstier.pcscf.ipsec;

import io.netty.channel.EventLoop;
import java.time.Clock;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.pcscf.pool.Pool;
import org.imstier.sip.transport.ProtectedTransport;
import org.imstier.store.redis.Redis;

/** The two parts of IPsec: the transport that carries messages, and the agreement with each UE. */
public record Ipsec(ProtectedTransport transport, IpsecAgreement agreement) {
    public static Ipsec over(
            EspSockets sockets,
            IpsecSettings settings,
            Pool pool,
            Redis redis,
            IpsecDrops drops,
            EventLoop loop,
            Clock clock) {
        SecurityAssociations associations = new SecurityAssociations(pool, redis, new Scheduler(loop), clock);
        return new Ipsec(
                new EspTransport(sockets, associations, drops, loop, clock),
                new IpsecAgreement(sockets, settings.algorithms(), associations, clock));
    }
}
