package org.imstier.gateway.push;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import java.util.List;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.gtp.tunnel.PushMethod;
import org.imstier.service.settings.Settings;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The settings of network-requested activation, each of which docs/reference/configuration.md describes.
 *
 * @param activationTime how long the UE has once its SGSN has accepted a notification
 * @param backOff the pause after a first failure, which doubles with each further one
 */
public record PushSettings(
        @DefaultValue List<Sgsns> sgsns,
        @DefaultValue("10s") Duration activationTime,
        @DefaultValue("2") int attempts,
        @DefaultValue("5s") Duration backOff,
        @DefaultValue("64") int bufferPackets,
        @DefaultValue("32MB") DataSize bufferTotal) {

    /** The SGSNs that have one method. */
    public record Sgsns(IpPrefix addresses, PushMethod method) {
        public Sgsns {
            Settings.require(addresses, "tier.gateway.push.sgsns[].addresses");
            Settings.require(method, "tier.gateway.push.sgsns[].method");
        }
    }

    public PushSettings {
        Settings.requirePositive(activationTime, "tier.gateway.push.activation-time");
        Settings.requirePositive(backOff, "tier.gateway.push.back-off");
        checkArgument(attempts > 0, "tier.gateway.push.attempts must be at least 1");
        checkArgument(bufferPackets >= 0, "tier.gateway.push.buffer-packets cannot be negative");
        checkArgument(!bufferTotal.isNegative(), "tier.gateway.push.buffer-total cannot be negative");
    }

    public PushMethod methodOf(IpAddress sgsn) {
        return sgsns.stream()
                .filter(some -> some.addresses().contains(sgsn))
                .findFirst()
                .map(Sgsns::method)
                .orElse(PushMethod.TRUST);
    }
}
