package org.imstier.gateway.apn;

import java.time.Duration;
import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.policy.decision.AuthorizedQos;

/**
 * One APN.
 *
 * @param bestEffort the most that a context without a token may have
 * @param sharesTunnels whether the members of a common context have one tunnel for each SGSN
 * @param retention how long a released address is kept for its UE
 */
public record AccessPoint(
        AddressSources addresses,
        List<IpAddress> pCscfs,
        AuthorizedQos bestEffort,
        boolean sharesTunnels,
        DscpTable dscp,
        Duration retention,
        List<IpPrefix> homeAgents) {
    public boolean hasHomeAgent(IpAddress address) {
        return homeAgents.stream().anyMatch(range -> range.contains(address));
    }

    public Apn apn() {
        return addresses.apn();
    }
}
