package org.imstier.gateway.apn;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.imstier.common.id.Apn;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The configured APNs. A recovered context may belong to one that is no longer among them. */
public final class AccessPoints {
    private static final Logger log = LoggerFactory.getLogger(AccessPoints.class);

    private final Map<Apn, AccessPoint> byName;

    public AccessPoints(List<AccessPoint> accessPoints) {
        byName = accessPoints.stream().collect(Collectors.toUnmodifiableMap(AccessPoint::apn, point -> point));
    }

    public AccessPoint get(Apn apn) {
        AccessPoint accessPoint = byName.get(apn);
        if (accessPoint == null) {
            throw new GtpException(Cause.MISSING_OR_UNKNOWN_APN, "APN " + apn + " is not among " + byName.keySet());
        }
        return accessPoint;
    }

    /** Marks the address of a recovered context as taken. */
    public void reserve(Access access) {
        AccessPoint accessPoint = byName.get(access.apn());
        if (accessPoint == null || !accessPoint.pool().take(access.address())) {
            log.warn("{} is in use, but is no longer in a pool of APN {}", access.address(), access.apn());
        }
    }

    public void release(Access access) {
        AccessPoint accessPoint = byName.get(access.apn());
        if (accessPoint != null) {
            accessPoint.pool().release(access.address());
        }
    }
}
