package org.imstier.gateway.apn;

import com.google.common.collect.Maps;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.imstier.common.id.Apn;
import org.imstier.common.monitor.Logs;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The configured APNs. A recovered context may belong to one that is no longer among them. */
public final class AccessPoints {
    private static final Logger log = LoggerFactory.getLogger(AccessPoints.class);

    private final Map<Apn, AccessPoint> byName;

    public AccessPoints(List<AccessPoint> accessPoints) {
        byName = Maps.uniqueIndex(accessPoints, AccessPoint::apn);
    }

    public Collection<AccessPoint> all() {
        return byName.values();
    }

    public Optional<AccessPoint> find(Apn apn) {
        return Optional.ofNullable(byName.get(apn));
    }

    public AccessPoint get(Apn apn) {
        return find(apn)
                .orElseThrow(() -> new GtpException(
                        Cause.MISSING_OR_UNKNOWN_APN, "APN " + apn + " is not among " + byName.keySet()));
    }

    /** Marks the addresses of a recovered context as taken. */
    public void reserve(PdpAddresses access) {
        for (IpAddress address : access.addresses()) {
            if (!find(access.apn())
                    .map(accessPoint -> accessPoint.addresses().reserve(address))
                    .orElse(false)) {
                Logs.about(address, log.atWarn()).log("Its address is in no pool of APN {}", access.apn());
            }
        }
    }

    public void release(PdpAddresses access) {
        release(access, address -> false);
    }

    /**
     * Returns addresses to their pools.
     *
     * @param kept matches the addresses that stay out of the pools
     */
    public void release(PdpAddresses access, Predicate<IpAddress> kept) {
        find(access.apn()).ifPresent(accessPoint -> accessPoint.addresses().release(access, kept));
    }
}
