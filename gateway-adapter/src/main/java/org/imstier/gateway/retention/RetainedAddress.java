package org.imstier.gateway.retention;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.time.Instant;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.context.ApnAddress;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.jspecify.annotations.Nullable;

/**
 * An address that is kept for a UE. Its component names are stored.
 *
 * @param sgsn where the UE was last
 * @param home the gateway that its packets reach, and that keeps it from everybody else
 * @param homeAgent set for a Mobile IP home address
 * @param pushedUntil how long an activation can be the answer to a PDU Notification
 * @param visited set while its context is at another gateway, which takes its packets there
 */
public record RetainedAddress(
        AddressClaim claim,
        Source source,
        IpAddress sgsn,
        Instant until,
        Home home,
        @Nullable IpAddress homeAgent,
        @Nullable Instant pushedUntil,
        @Nullable TunnelEnd visited) {

    /** Why the address is retained. */
    public enum Source {
        RELEASE,
        MOBILE_IP,
        REST
    }

    /** A gateway, and where it serves GTP. */
    public record Home(DiameterIdentity identity, IpAddress address) {}

    public IpAddress address() {
        return claim.address();
    }

    public ApnAddress apnAddress() {
        return ApnAddress.of(claim);
    }

    /** Whether the address is still retained. It cannot expire while another gateway has its context. */
    public boolean isValidAt(Instant now) {
        return visited != null || now.isBefore(until);
    }

    public Duration lifetimeAt(Instant now) {
        return Comparators.max(Duration.ZERO, Duration.between(now, until));
    }

    boolean isPushedAt(Instant now) {
        return pushedUntil != null && now.isBefore(pushedUntil);
    }

    RetainedAddress pushed(@Nullable Instant answerableUntil) {
        return new RetainedAddress(claim, source, sgsn, until, home, homeAgent, answerableUntil, visited);
    }

    RetainedAddress visiting(@Nullable TunnelEnd gateway) {
        return new RetainedAddress(claim, source, sgsn, until, home, homeAgent, pushedUntil, gateway);
    }

    RetainedAddress leftAt(IpAddress lastSgsn, Instant atLeastUntil) {
        return new RetainedAddress(
                claim, source, lastSgsn, Comparators.max(until, atLeastUntil), home, homeAgent, pushedUntil, null);
    }

    RetainedAddress endingAt(Instant end) {
        return new RetainedAddress(claim, source, sgsn, end, home, homeAgent, pushedUntil, visited);
    }
}
