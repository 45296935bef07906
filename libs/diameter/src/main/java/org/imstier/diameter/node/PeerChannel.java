package org.imstier.diameter.node;

import static java.util.Objects.requireNonNullElse;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.handler.flush.FlushConsolidationHandler;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Header;
import org.imstier.diameter.base.Result;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One TCP connection. It gives the base protocol's messages to jdiameter and, once open, the rest to a {@link Link}.
 */
final class PeerChannel extends SimpleChannelInboundHandler<ByteBuf> {
    private static final Logger log = LoggerFactory.getLogger(PeerChannel.class);
    private static final int MAX_MESSAGE_LENGTH = 1 << 20;
    private static final int OPENING_SECONDS = 10;
    private static final int CAPABILITIES_EXCHANGE = 257;
    private static final int DISCONNECT_PEER = 282;
    private static final Set<Integer> PEER_COMMANDS = Set.of(CAPABILITIES_EXCHANGE, 280, DISCONNECT_PEER);

    private final Channel channel;
    private final Links links;
    private final NettyConnection connection;

    // These are confined to the channel's event loop.
    private DiameterIdentity realm;
    private @Nullable String ending;
    private @Nullable Neighbour claimed;
    private @Nullable Link link;

    private PeerChannel(Channel channel, Links links, NettyConnection connection) {
        this.channel = channel;
        this.links = links;
        this.connection = connection;
        this.realm = connection
                .configuredPeer()
                .map(links::realmToOpenWith)
                .orElse(links.node().origin().realm());
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    static PeerChannel attach(Channel channel, Links links, NettyConnection connection) {
        links.track(channel);
        PeerChannel handler = new PeerChannel(channel, links, connection);
        // The messages of one turn of the loop leave in one write.
        channel.pipeline()
                .addFirst(new FlushConsolidationHandler(
                        FlushConsolidationHandler.DEFAULT_EXPLICIT_FLUSH_AFTER_FLUSHES, true));
        // The 3-octet length at offset 1 counts the whole message.
        channel.pipeline().addLast(new LengthFieldBasedFrameDecoder(MAX_MESSAGE_LENGTH, 1, 3, -4, 0), handler);
        channel.eventLoop().schedule(handler::closeUnlessLinked, OPENING_SECONDS, TimeUnit.SECONDS);
        return handler;
    }

    boolean isActive() {
        return channel.isActive();
    }

    /** Sends a message of the base protocol. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void send(Octets octets) {
        channel.eventLoop().execute(() -> {
            DiameterMessage message = withLocalAddress(withStateId(DiameterMessage.decode(octets)))
                    .sentFromRealm(realm);
            observe(message);
            channel.writeAndFlush(Unpooled.wrappedBuffer(message.encode().toByteArray()));
        });
    }

    /** Closes after what was sent before, such as a refusing CEA or a DPA. */
    void close() {
        close("this node has closed it: the watchdog has failed, or it is stopping");
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf frame) {
        if (!channel.isActive()) {
            return; // What a refused peer has sent after its CER.
        }
        Octets octets = Octets.owning(ByteBufUtil.getBytes(frame));
        Header header = Header.decode(octets);
        if (PEER_COMMANDS.contains(header.commandCode())) {
            DiameterMessage message = DiameterMessage.decode(octets);
            if (header.commandCode() == CAPABILITIES_EXCHANGE) {
                Neighbour neighbour = Neighbour.of(message);
                if (refuses(message) || reconnectsInRealmOf(neighbour)) {
                    return;
                }
                claimed = neighbour;
                realm = links.realmShownTo(neighbour);
                message = AdvertisedApplications.normalized(message);
            }
            observe(message);
            // Encoded anew, because jdiameter's parser must only see whole padding.
            connection.received(message.encode());
        } else if (link != null) {
            link.receive(header, octets);
        } else {
            throw new IllegalStateException("it sent a message before the capabilities exchange");
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        String reason = requireNonNullElse(ending, "the peer has closed the connection");
        if (link != null) {
            links.close(link, reason);
        } else {
            Optional.ofNullable(claimed)
                    .map(Neighbour::identity)
                    .or(connection::configuredPeer)
                    .ifPresent(peer -> links.failed(peer, "the link did not open: " + reason));
        }
        connection.closed(this);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        log.warn("Closing the connection with {}: {}", channel.remoteAddress(), Futures.describe(cause));
        ending = requireNonNullElse(ending, Futures.describe(cause));
        context.close();
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void close(String reason) {
        if (!channel.eventLoop().isShuttingDown()) {
            channel.eventLoop().execute(() -> {
                ending = requireNonNullElse(ending, reason);
                channel.close();
            });
        }
    }

    /** Refuses a peer that is not allowed, and returns whether it has (RFC 6733 5.3). */
    @SuppressWarnings("FutureReturnValueIgnored")
    private boolean refuses(DiameterMessage capabilities) {
        Optional<String> reasonToRefuse = links.node()
                .access()
                .reasonToRefuse(capabilities.origin().host(), channel, connection.isNetworkInitiated())
                .or(() -> links.reasonToRefuse(capabilities.origin().host()));
        reasonToRefuse.ifPresent(reason -> {
            log.warn("A peer is refused: {}", reason);
            links.failed(capabilities.origin().host(), reason);
            if (capabilities.header().isRequest()) {
                DiameterMessage answer =
                        capabilities.answer(links.node().origin(), new DiameterException(Result.UNKNOWN_PEER, reason));
                channel.writeAndFlush(Unpooled.wrappedBuffer(answer.encode().toByteArray()));
            }
            ending = reason;
            channel.close();
        });
        return reasonToRefuse.isPresent();
    }

    /**
     * Our CER goes out before the peer has named its realm. If that is one that we serve, the peer needs another CER.
     */
    private boolean reconnectsInRealmOf(Neighbour neighbour) {
        DiameterIdentity due = links.realmShownTo(neighbour);
        Optional<DiameterIdentity> misled = connection.configuredPeer().filter(peer -> !due.equals(realm));
        misled.ifPresent(peer -> {
            links.openNextWith(peer, due);
            close("it is opened again, in realm " + due);
        });
        return misled.isPresent();
    }

    private void closeUnlessLinked() {
        if (link == null) {
            close("there was no capabilities exchange");
        }
    }

    /** Sets our Origin-State-Id. jdiameter's changes with each start, which would say that sessions are lost. */
    private DiameterMessage withStateId(DiameterMessage message) {
        return message.header().commandCode() == DISCONNECT_PEER
                ? message
                : new DiameterMessage(
                        message.header(),
                        message.avps()
                                .without(BaseAvps.ORIGIN_STATE_ID)
                                .with(BaseAvps.ORIGIN_STATE_ID.of(links.stateId())));
    }

    /** A node that listens on every address has none to advertise but that of the connection (RFC 6733 5.3.5). */
    private DiameterMessage withLocalAddress(DiameterMessage message) {
        boolean unspecified = message.avps()
                .find(BaseAvps.HOST_IP_ADDRESS, avp -> avp.address().isUnspecified())
                .orElse(false);
        if (!unspecified || !(channel.localAddress() instanceof InetSocketAddress local)) {
            return message;
        }
        return new DiameterMessage(
                message.header(),
                message.avps()
                        .without(BaseAvps.HOST_IP_ADDRESS)
                        .with(BaseAvps.HOST_IP_ADDRESS.of(IpAddress.of(local.getAddress()))));
    }

    /** A successful CEA, in either direction, opens the link (RFC 6733 5.6). */
    private void observe(DiameterMessage message) {
        boolean isCapabilitiesAnswer = message.header().commandCode() == CAPABILITIES_EXCHANGE
                && !message.header().isRequest();
        boolean accepted = isCapabilitiesAnswer && message.result().isSuccess();
        if (accepted && link == null && claimed != null && channel.isActive()) {
            link = links.linkOver(new SocketCarrier(channel), claimed);
            links.open(link);
        } else if (isCapabilitiesAnswer && !accepted) {
            ending = "the capabilities exchange got " + message.result()
                    + message.avps()
                            .find(BaseAvps.ERROR_MESSAGE, text -> ": " + text.text())
                            .orElse("");
        } else if (message.header().commandCode() == DISCONNECT_PEER) {
            ending = "it was disconnected in order";
        }
    }
}
