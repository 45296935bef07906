package org.imstier.diameter.node;

import static java.util.Objects.requireNonNullElse;

import com.google.common.net.InetAddresses;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import java.net.InetAddress;
import java.time.Clock;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.AvpType;
import org.jdiameter.api.Configuration;
import org.jdiameter.client.impl.helpers.AppConfiguration;
import org.jdiameter.server.impl.helpers.EmptyConfiguration;
import org.jdiameter.server.impl.helpers.ExtensionPoint;
import org.jdiameter.server.impl.helpers.Parameters;

/** jdiameter's settings. It is also the only way to hand our own objects to the transport that jdiameter builds. */
final class StackConfiguration extends EmptyConfiguration {
    static final String PRODUCT_NAME = "IMS policy tier";
    static final WriteBufferWaterMark WRITE_BUFFER = new WriteBufferWaterMark(2 << 20, 4 << 20);

    private static final int DEFAULT_PORT = 3868;
    private static final int FIRST_STAND_IN = 0xF000_0001;
    private static final long CEA_MS = 5_000;
    private static final long DISCONNECT_MS = 500;
    private static final long RECONNECT_MS = 500;

    private final NodeConfiguration node;
    private final EventLoopGroup loop;
    private final Links links;
    private final Clock clock;

    StackConfiguration(NodeConfiguration node, EventLoopGroup loop, Links links, Clock clock) {
        this.node = node;
        this.loop = loop;
        this.links = links;
        this.clock = clock;

        add(Parameters.OwnDiameterURI, uri(node.origin().host(), requireNonNullElse(node.listenPort(), DEFAULT_PORT)));
        add(Parameters.OwnRealm, node.origin().realm().name());
        add(
                Parameters.OwnIPAddresses,
                getInstance().add(Parameters.OwnIPAddress, node.address().toString()));
        add(Parameters.OwnProductName, PRODUCT_NAME);
        add(Parameters.AcceptUndefinedPeer, true);
        add(Parameters.ApplicationId, applications(node));
        add(Parameters.PeerTable, node.peers().stream().map(this::peer).toArray(Configuration[]::new));

        long watchdog = node.supervision().watchdog().toMillis();
        add(Parameters.IacTimeOut, watchdog);
        add(Parameters.CeaTimeOut, CEA_MS);
        // jdiameter closes a connection after three of these without a DWA.
        add(Parameters.DwaTimeOut, watchdog / 2);
        add(Parameters.DpaTimeOut, DISCONNECT_MS);
        add(Parameters.RecTimeOut, RECONNECT_MS);
        // With more than one thread, a peer's events are handled out of order.
        add(Parameters.PeerFSMThreadCount, 1);

        ((AppConfiguration) getChildren(Parameters.Extensions.ordinal())[ExtensionPoint.Internal.id()])
                .add(ExtensionPoint.InternalConnectionClass, NettyConnection.class.getName())
                .add(ExtensionPoint.InternalNetworkGuard, NettyNetworkGuard.class.getName());
    }

    NodeConfiguration node() {
        return node;
    }

    Optional<NodeConfiguration.Peer> peerAt(InetAddress standIn) {
        return node.peers().stream()
                .filter(peer -> standInFor(peer).equals(standIn))
                .findFirst();
    }

    EventLoopGroup loop() {
        return loop;
    }

    Links links() {
        return links;
    }

    Clock clock() {
        return clock;
    }

    /** Peers advertise an application bare or as vendor-specific, and jdiameter matches only the same form. */
    private static Configuration[] applications(NodeConfiguration node) {
        return node.applications().stream()
                .sorted()
                .flatMap(application -> Stream.of(AvpType.THREE_GPP, AvpType.IETF)
                        .map(vendor -> getInstance()
                                .add(Parameters.VendorId, vendor)
                                .add(Parameters.AuthApplId, application.id())))
                .toArray(Configuration[]::new);
    }

    private Configuration peer(NodeConfiguration.Peer peer) {
        return getInstance()
                .add(Parameters.PeerName, uri(peer.identity(), peer.port()))
                .add(Parameters.PeerIp, standInFor(peer).getHostAddress())
                .add(Parameters.PeerAttemptConnection, true);
    }

    /**
     * jdiameter resolves a peer's name once, and leaves the peer out without a word if that fails. In a cluster a name
     * may not exist yet, and its address changes. So jdiameter gets a reserved address (RFC 1112 4), which our
     * transport never connects to.
     */
    private InetAddress standInFor(NodeConfiguration.Peer peer) {
        return InetAddresses.fromInteger(FIRST_STAND_IN + node.peers().indexOf(peer));
    }

    private static String uri(DiameterIdentity identity, int port) {
        return "aaa://" + identity + ":" + port;
    }
}
