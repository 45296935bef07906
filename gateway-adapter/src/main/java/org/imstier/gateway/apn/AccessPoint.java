package org.imstier.gateway.apn;

import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.policy.decision.AuthorizedQos;

/**
 * One APN.
 *
 * @param bestEffort the most that a context without a token may have
 * @param sharesTunnels whether the members of a common context have one tunnel for each SGSN
 */
public record AccessPoint(
        Addresses addresses, List<IpAddress> pCscfs, AuthorizedQos bestEffort, boolean sharesTunnels, DscpTable dscp) {
    public Apn apn() {
        return addresses.apn();
    }
}
