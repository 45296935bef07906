package org.imstier.gateway.apn;

import java.util.List;
import java.util.Optional;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.policy.decision.AuthorizedQos;

/**
 * One APN.
 *
 * @param bestEffort the most that a context without a token may have
 */
public record AccessPoint(Apn apn, AddressPool pool, List<IpAddress> pCscfs, AuthorizedQos bestEffort) {

    /** Takes the address that the UE asks for, or the next free one. */
    public Access allocate(EndUserAddress requested) {
        if (!requested.isIpv4() && !requested.isDualStack()) {
            throw new GtpException(Cause.UNKNOWN_PDP_ADDRESS_OR_TYPE, "APN " + apn + " serves only IPv4");
        }
        IpAddress named = requested.ipv4Address().orElse(null);
        if (named != null && !pool.take(named)) {
            throw new GtpException(Cause.UNKNOWN_PDP_ADDRESS_OR_TYPE, named + " is not a free address of APN " + apn);
        }
        return new Access(
                apn,
                Optional.ofNullable(named)
                        .or(pool::take)
                        .orElseThrow(() -> new GtpException(
                                Cause.ALL_DYNAMIC_ADDRESSES_OCCUPIED, "the pool of APN " + apn + " is used up")));
    }
}
