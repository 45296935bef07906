package org.imstier.gateway.control;

import org.imstier.common.net.IpAddress;
import org.imstier.gateway.context.CommonId;
import org.imstier.gateway.context.ControlTunnel;
import org.jspecify.annotations.Nullable;

/**
 * What a request says of the common context that it joins.
 *
 * @param address the member's, which it holds or has just been given
 * @param byCommonType whether it has used the common PDP type, which shows that its SGSN knows the extension
 * @param control see {@link Membership}
 */
record JoinRequest(
        CommonId common,
        IpAddress address,
        boolean byCommonType,
        @Nullable ControlTunnel control) {}
