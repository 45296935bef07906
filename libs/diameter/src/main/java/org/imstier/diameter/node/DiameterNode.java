package org.imstier.diameter.node;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.base.Throwables;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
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
    private final Clock clock;
    private final SecureRandom random = new SecureRandom();
    private final Stack stack = new StackImpl();
    private final EventLoopGroup loop =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("diameter", true), NioIoHandler.newFactory());
    private volatile @Nullable Links links;

    public DiameterNode(NodeConfiguration configuration, Clock clock) {
        this.configuration = configuration;
        this.clock = clock;
    }

    /** Returns once the node listens. Its peers connect, and reconnect, in the background. */
    public void start(RequestHandler handler) {
        Links started = new Links(origin(), handler);
        links = started;
        try {
            stack.init(new StackConfiguration(configuration, loop, started, clock));
            stack.start();
        } catch (InternalException | IllegalDiameterStateException e) {
            throw new IllegalStateException(
                    "Diameter did not start: " + Futures.describe(Throwables.getRootCause(e)), e);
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
    public void close() {
        try {
            // REBOOTING is the only cause after which a jdiameter peer connects again.
            stack.stop(STOP_SECONDS, TimeUnit.SECONDS, DisconnectCause.REBOOTING);
        } catch (InternalException | IllegalDiameterStateException e) {
            log.info("Not every peer answered the disconnection: {}", Futures.describe(e));
        }
        stack.destroy();
        Optional.ofNullable(links).ifPresent(Links::closeAll);
        loop.shutdownGracefully(0, STOP_SECONDS, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private Optional<Link> linkTo(DiameterIdentity peer) {
        return Optional.ofNullable(links).flatMap(open -> open.to(peer));
    }
}
