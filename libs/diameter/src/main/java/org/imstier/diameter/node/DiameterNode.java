package org.imstier.diameter.node;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.base.Throwables;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.imstier.common.concurrent.EventLoops;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.monitor.Monitor;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.jdiameter.api.DisconnectCause;
import org.jdiameter.api.IllegalDiameterStateException;
import org.jdiameter.api.InternalException;
import org.jdiameter.api.Stack;
import org.jdiameter.server.impl.StackImpl;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends requests to a node's peers, and gives theirs to a handler. */
public final class DiameterNode implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(DiameterNode.class);
    private static final long STOP_SECONDS = 1;

    private final NodeConfiguration configuration;
    private final Monitor monitor;
    private final Clock clock;
    private final SecureRandom random = new SecureRandom();
    private final EventLoop loop;
    private final boolean ownsLoop;
    private final LocalNodes localNodes;

    /** jdiameter can add to a running stack only a peer that is in DNS, so each later peer has a stack of its own. */
    private final Map<NodeConfiguration.Peer, Stack> laterPeers = new HashMap<>();

    /** Null also while the node neither listens nor has a configured peer in another process. */
    private EventLoopGroup connectionLoops;

    private @Nullable Stack stack;

    private boolean running;
    private volatile @Nullable Links links;

    public DiameterNode(NodeConfiguration configuration, Clock clock) {
        this(configuration, Monitor.NONE, EventLoops.named("diameter"), true, new LocalNodes(), clock);
    }

    /** @param loop the caller's event loop, which must outlive the node */
    public DiameterNode(NodeConfiguration configuration, Monitor monitor, EventLoop loop, Clock clock) {
        this(configuration, monitor, loop, new LocalNodes(), clock);
    }

    /** @param localNodes the others in this process, to which it needs no connection */
    public DiameterNode(
            NodeConfiguration configuration, Monitor monitor, EventLoop loop, LocalNodes localNodes, Clock clock) {
        this(configuration, monitor, loop, false, localNodes, clock);
    }

    private DiameterNode(
            NodeConfiguration configuration,
            Monitor monitor,
            EventLoop loop,
            boolean ownsLoop,
            LocalNodes localNodes,
            Clock clock) {
        this.localNodes = localNodes;
        this.monitor = monitor;
        this.loop = loop;
        this.connectionLoops = loop;
        this.ownsLoop = ownsLoop;
        this.configuration = configuration;
        this.clock = clock;
    }

    /** Returns once the node listens. Its peers connect, and reconnect, in the background. */
    public synchronized void start(RequestHandler handler) {
        Links started = new Links(configuration, handler, monitor);
        links = started;
        List<NodeConfiguration.Peer> elsewhere = localNodes.join(started, loop);
        if (configuration.listenPort() != null || !elsewhere.isEmpty()) {
            stack = startStack(configuration.withPeers(elsewhere));
        }
        running = true;
    }

    /**
     * As {@link #start(RequestHandler)}, with the connections spread over several loops. The handler runs on all of
     * them.
     */
    public synchronized void start(RequestHandler handler, EventLoopGroup loops) {
        connectionLoops = loops;
        start(handler);
    }

    /** Connects to exactly these peers beside those of the configuration. It may block for a second. */
    public synchronized void connectAlsoTo(Collection<NodeConfiguration.Peer> peers) {
        if (!running) {
            return;
        }
        List.copyOf(laterPeers.keySet()).stream()
                .filter(peer -> !peers.contains(peer))
                .map(laterPeers::remove)
                .forEach(DiameterNode::stop);
        for (NodeConfiguration.Peer peer : peers) {
            laterPeers.computeIfAbsent(peer, added -> startStack(configuration.onlyConnectingTo(added)));
        }
    }

    public Origin origin() {
        return configuration.origin();
    }

    /** An id in the form of RFC 6733 8.8. Its random part keeps it unique across restarts. */
    public SessionId newSessionId() {
        return new SessionId(origin().host() + ";" + Integer.toUnsignedString(random.nextInt()) + ";"
                + Integer.toUnsignedString(random.nextInt()));
    }

    public boolean isOpen(DiameterIdentity peer) {
        return linkTo(peer).isPresent();
    }

    /** The Product-Name that an open peer has given. */
    public Optional<String> productOf(DiameterIdentity peer) {
        return linkTo(peer).map(Link::product);
    }

    /**
     * Sends a request. The caller sets the time limit: completing the future by any means forgets the request.
     *
     * @return the answer, whatever its result; a {@link NotSentException}; or an {@link IOException} if the link was
     *     lost
     */
    public CompletableFuture<DiameterMessage> send(DiameterIdentity peer, DiameterMessage request) {
        return linkTo(peer)
                .map(link -> link.send(request))
                .orElseGet(() -> failedFuture(new NotSentException("there is no link to " + peer)));
    }

    @Override
    public synchronized void close() {
        connectAlsoTo(List.of());
        Optional.ofNullable(stack).ifPresent(DiameterNode::stop);
        stack = null;
        running = false;
        Optional.ofNullable(links).ifPresent(localNodes::leave);
        Optional.ofNullable(links).ifPresent(Links::closeAll);
        if (ownsLoop) {
            EventLoops.stop(loop);
        }
    }

    private Stack startStack(NodeConfiguration node) {
        StackConfiguration settings = new StackConfiguration(node, connectionLoops, requireNonNull(links), clock);
        Stack started = new StackImpl();
        try {
            started.init(settings);
            started.start();
            return started;
        } catch (InternalException | IllegalDiameterStateException e) {
            started.destroy();
            throw new IllegalStateException(
                    "Diameter did not start: " + Futures.describe(Throwables.getRootCause(e)), e);
        }
    }

    private static void stop(Stack stack) {
        try {
            // REBOOTING is the only cause after which a jdiameter peer connects again.
            stack.stop(STOP_SECONDS, TimeUnit.SECONDS, DisconnectCause.REBOOTING);
        } catch (InternalException | IllegalDiameterStateException e) {
            log.info("Not every peer answered the disconnection: {}", Futures.describe(e));
        }
        stack.destroy();
    }

    private Optional<Link> linkTo(DiameterIdentity peer) {
        return Optional.ofNullable(links).flatMap(open -> open.to(peer));
    }
}
