package org.imstier.policy.binding;

import java.util.stream.Stream;
import org.imstier.common.net.IpPrefix;
import org.imstier.policy.media.FlowDescription;
import org.jspecify.annotations.Nullable;

/**
 * A packet filter that a UE has put on a context, by which a call without a token is bound to it (TS 29.213 5.4).
 *
 * @param protocol null for any
 */
public record TftFilter(@Nullable Integer protocol, End ue, End remote) {
    /** @param address null for any */
    public record End(@Nullable IpPrefix address, int firstPort, int lastPort) {
        public static final int MAX_PORT = 65_535;

        /** Whether this end covers that of a flow. An address or port that the flow leaves open matches. */
        private boolean admits(FlowDescription.End end) {
            IpPrefix described = end.address();
            Integer port = end.port();
            return (address == null || described == null || address.contains(described.address()))
                    && (port == null || (port >= firstPort && port <= lastPort));
        }

        private boolean narrowsThePortOf(FlowDescription.End end) {
            return end.port() != null && (firstPort > 0 || lastPort < MAX_PORT);
        }
    }

    /** Whether this filter covers a flow, in either direction. If it names ports, the flow must use them. */
    public boolean claims(FlowDescription flow) {
        boolean anyPort = Stream.of(ue, remote).allMatch(end -> end.firstPort == 0 && end.lastPort == End.MAX_PORT);
        return (protocol == null || flow.protocol() == null || protocol.equals(flow.protocol()))
                && ue.admits(flow.ue())
                && remote.admits(flow.remote())
                && (anyPort || ue.narrowsThePortOf(flow.ue()) || remote.narrowsThePortOf(flow.remote()));
    }
}
