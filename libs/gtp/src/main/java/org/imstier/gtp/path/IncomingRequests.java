package org.imstier.gtp.path;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.cache.Cache;
import com.google.common.collect.Comparators;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import org.imstier.common.concurrent.ExpiringCaches;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.monitor.Monitor;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.extension.Extension;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each request to the GSN once, answers it in its time, and gives a repeat the response that the first got. */
final class IncomingRequests {
    private static final Logger log = LoggerFactory.getLogger(IncomingRequests.class);
    private static final int MAX_REMEMBERED_OCTETS = 64 << 20;

    /** Roughly what a remembered response takes beside its request. */
    private static final int ENTRY_OCTETS = 500;

    /** The most that is reserved for network delay. Below this, a fifth of the sender's timeout is. */
    private static final Duration LONGEST_TRANSIT = Duration.ofMillis(500);

    private final Datagrams socket;
    private final PathSettings settings;
    private final PeerStates paths;
    private final Monitor monitor;
    private final Scheduler scheduler;
    private final Clock clock;
    private final ConcurrentMap<Received, Exchange> exchanges;
    private final Scheduler.Timer cleanUpTimer;

    /** A repeat is the same octets from the same port: a new request may reuse a sequence number. */
    record Received(InetSocketAddress sender, Octets datagram) {
        IpAddress peer() {
            return IpAddress.of(sender.getAddress());
        }
    }

    private record Exchange(Deadline deadline, Instant repeatsUntil, CompletableFuture<Optional<Octets>> response) {}

    IncomingRequests(
            Datagrams socket,
            PathSettings settings,
            PeerStates paths,
            Monitor monitor,
            Scheduler scheduler,
            Clock clock) {
        this.monitor = monitor;
        this.socket = socket;
        this.settings = settings;
        this.paths = paths;
        this.scheduler = scheduler;
        this.clock = clock;
        Duration lifetime = Comparators.max(
                PathSettings.LONGEST_WAIT, settings.retransmission().total());
        Cache<Received, Exchange> cache = ExpiringCaches.afterWrite(lifetime, clock)
                .maximumWeight(MAX_REMEMBERED_OCTETS)
                .weigher((Received request, Exchange exchange) ->
                        ENTRY_OCTETS + request.datagram().length())
                .build();
        this.exchanges = cache.asMap();
        this.cleanUpTimer = ExpiringCaches.cleanUpPeriodically(cache, scheduler);
    }

    void close() {
        cleanUpTimer.cancel();
    }

    /** Answers a retransmission from the cache, and returns false for a new request. */
    boolean answerAsRepeat(Received received) {
        Exchange first = exchanges.get(received);
        if (first == null || clock.instant().isAfter(first.repeatsUntil())) {
            return false;
        }
        first.response().getNow(Optional.empty()).ifPresent(datagram -> socket.send(datagram, received.sender()));
        return true;
    }

    void handle(Received received, GtpMessage request, int sequence, Gsn gsn, int restartCounter) {
        Duration wait = paths.noteRequest(received.peer(), request);
        Instant now = clock.instant();
        Monitor.Exchange counted = monitor.begin(Monitor.Way.IN, request.type().title());
        Deadline deadline = new Deadline(now, wait.minus(Comparators.min(wait.dividedBy(5), LONGEST_TRANSIT)));
        CompletableFuture<Optional<GtpMessage>> response = request.type() == MessageType.ECHO_REQUEST
                ? echo(request, received.peer(), gsn, restartCounter)
                : inTime(request, received.peer(), deadline, gsn)
                        .thenApply(given -> given.map(message -> completed(message, request, restartCounter)));
        Exchange exchange = new Exchange(
                deadline,
                now.plus(Comparators.max(wait, settings.retransmission().total())),
                response.thenApply(given -> given.map(message -> message.encode(sequence))));
        exchanges.put(received, exchange);
        RequestMetrics.count(counted, response.thenApply(Optional::orElseThrow));
        Futures.detach(
                exchange.response()
                        .thenAccept(given -> given.ifPresent(datagram -> socket.send(datagram, received.sender()))),
                failure -> {
                    // An Echo Response has no cause to reject with. Its repeat gets another try.
                    exchanges.remove(received, exchange);
                    log.warn(
                            "{} from {} gets no response: {}",
                            request.type(),
                            received.peer(),
                            Futures.describe(failure));
                });
    }

    /** Gives up what a peer asked for before it restarted. */
    void abandon(IpAddress peer) {
        exchanges.forEach((received, exchange) -> {
            if (!exchange.response().isDone() && received.peer().equals(peer)) {
                exchange.deadline().miss();
            }
        });
    }

    private CompletableFuture<Optional<GtpMessage>> echo(
            GtpMessage request, IpAddress peer, Gsn gsn, int restartCounter) {
        GtpMessage plain = GtpMessage.echoResponse(restartCounter);
        return settings.extensions().in(request).stream()
                .filter(carried -> !(carried instanceof Extension.WaitTime))
                .findFirst()
                .map(carried -> Futures.attempt(() -> gsn.answer(carried, peer)))
                .orElse(completedFuture(Optional.empty()))
                .thenApply(answer -> answer.map(given -> settings.extensions().add(plain, given))
                        .or(() -> Optional.of(plain)));
    }

    private CompletableFuture<Optional<GtpMessage>> inTime(
            GtpMessage request, IpAddress peer, Deadline deadline, Gsn gsn) {
        Teid teid = request.elements()
                .first(IeType.TEID_CONTROL_PLANE)
                .map(Teid::decode)
                .orElseGet(() -> gsn.peerTeid(request));
        Scheduler.Timer timer = scheduler.after(deadline.allowed(), deadline::miss);
        CompletableFuture<Optional<GtpMessage>> handled = Futures.attempt(() -> gsn.handle(request, deadline))
                .exceptionally(failure -> Optional.of(rejection(request.type(), teid, Futures.cause(failure), peer)));
        return handled.thenApply(given -> deadline.meet())
                .applyToEither(deadline.settled(), met -> met)
                .thenCompose(met -> {
                    timer.cancel();
                    return met ? handled : completedFuture(Optional.of(gaveUp(request.type(), teid, peer, deadline)));
                });
    }

    private GtpMessage gaveUp(MessageType request, Teid teid, IpAddress peer, Deadline deadline) {
        log.debug(
                "{} from {} is given up: it had {} ms",
                request,
                peer,
                deadline.allowed().toMillis());
        GtpMessage rejection = GtpMessage.responseTo(request, teid, Cause.NO_RESOURCES_AVAILABLE);
        return paths.knowsExtensions(peer) ? settings.extensions().add(rejection, new Extension.GaveUp()) : rejection;
    }

    static GtpMessage rejection(MessageType request, Teid teid, Throwable failure, IpAddress peer) {
        if (failure instanceof GtpException refusal) {
            log.info("{} from {} gets {}: {}", request, peer, refusal.gtpCause(), Futures.describe(failure));
            return GtpMessage.responseTo(request, teid, refusal.gtpCause());
        }
        log.error("{} from {} failed", request, peer, failure);
        return GtpMessage.responseTo(request, teid, Cause.SYSTEM_FAILURE);
    }

    /** With the NSAPI, an SGSN that has forgotten its Create can still delete what it made (TS 29.060 7.3.2). */
    private static GtpMessage completed(GtpMessage response, GtpMessage request, int restartCounter) {
        GtpMessage counted = response.withRecovery(restartCounter);
        return request.elements()
                .first(IeType.NSAPI)
                .filter(nsapi -> request.type() == MessageType.CREATE_PDP_CONTEXT_REQUEST)
                .map(nsapi -> counted.with(IeType.NSAPI, nsapi))
                .orElse(counted);
    }
}
