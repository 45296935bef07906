package org.imstier.gtp.sgsn;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.extension.Extension;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates and deletes contexts so that a gateway keeps none which the SGSN does not have. */
public final class Activations {
    private static final Logger log = LoggerFactory.getLogger(Activations.class);

    /** The causes that are one gateway's own trouble, so that another gateway or attempt may succeed. */
    private static final Set<Cause> GATEWAY_FAULTS =
            Set.of(Cause.NO_RESOURCES_AVAILABLE, Cause.SYSTEM_FAILURE, Cause.ALL_DYNAMIC_ADDRESSES_OCCUPIED);

    /** How often a request that removes a context is made, each time with all its retransmissions. */
    private static final int ROUNDS = 10;

    private final ControlEndpoint endpoint;
    private final Scheduler scheduler;

    /** The latest Create of each context, while it is open or being withdrawn. */
    private final Map<Target, Object> latest = new ConcurrentHashMap<>();

    private record Target(IpAddress gateway, Extension.Withdrawal context) {}

    public Activations(ControlEndpoint endpoint, Scheduler scheduler) {
        this.endpoint = endpoint;
        this.scheduler = scheduler;
    }

    /**
     * Sends a Create to each gateway in turn, until one accepts or refuses the UE itself.
     *
     * @param wait for each gateway
     * @return the last one's response, or a {@link TimeoutException}
     */
    public CompletableFuture<GtpMessage> create(
            Imsi imsi, GtpMessage request, List<IpAddress> gateways, Duration wait) {
        CompletableFuture<GtpMessage> first = create(imsi, request, gateways.get(0), wait);
        return gateways.size() == 1
                ? first
                : first.handle((response, failure) -> failure != null || GATEWAY_FAULTS.contains(response.cause()))
                        .thenCompose(goOn ->
                                goOn ? create(imsi, request, gateways.subList(1, gateways.size()), wait) : first);
    }

    /** The SGSN forgets the context whatever the gateway says, so a Delete that has not worked is made again. */
    public CompletableFuture<GtpMessage> delete(DeleteRequest request, TunnelEnd gateway) {
        Duration t3 = endpoint.settings().retransmission().t3Response();
        return retrying(() -> endpoint.request(request.toMessage(gateway.teid()), gateway.address())
                .thenCompose(response -> {
                    if (!GATEWAY_FAULTS.contains(response.cause())) {
                        return completedFuture(response);
                    }
                    String reason = "the gateway has answered with " + response.cause();
                    return scheduler.pause(t3).thenCompose(paused -> failedFuture(new TimeoutException(reason)));
                }));
    }

    private CompletableFuture<GtpMessage> create(Imsi imsi, GtpMessage request, IpAddress gateway, Duration wait) {
        RequestedContext context = RequestedContext.read(request);
        Target target = new Target(
                gateway,
                new Extension.Withdrawal(
                        imsi, context.nsapi(), context.sgsn().user().teid()));
        Object attempt = new Object();
        // A refusal may be due to the context that an earlier, unanswered Create has made.
        boolean followsUnanswered = latest.put(target, attempt) != null;
        return endpoint.request(request, gateway, wait, late -> deleteIfAccepted(late, request))
                .whenComplete((response, failure) -> {
                    boolean isSettled = failure == null
                            && (!followsUnanswered || response.cause().isAcceptance());
                    if (isSettled || !endpoint.knowsExtensions(gateway)) {
                        latest.remove(target, attempt);
                    } else {
                        // The pause lets the Create's last copy arrive first.
                        scheduler.after(
                                endpoint.settings().retransmission().t3Response(), () -> withdraw(target, attempt));
                    }
                });
    }

    private void deleteIfAccepted(GtpMessage late, GtpMessage request) {
        if (late.cause().isAcceptance()) {
            Nsapi nsapi = RequestedContext.read(request).nsapi();
            DeleteRequest deletion = new DeleteRequest(nsapi, request.teid().equals(Teid.NONE));
            Futures.detach(delete(deletion, Acceptance.read(late).ggsn().control(request.teid())), Activations::report);
        }
    }

    /** A newer Create with the same TEID must not be taken for the one that is withdrawn. */
    private void withdraw(Target target, Object attempt) {
        Futures.detach(
                retrying(() -> attempt.equals(latest.get(target))
                                ? endpoint.ask(target.context(), target.gateway())
                                : completedFuture(Optional.<Extension>empty()))
                        .whenComplete((answer, failure) -> latest.remove(target, attempt)),
                Activations::report);
    }

    /** Repeats a request that has timed out. The timeout has been the pause, so next to none is added. */
    private <T> CompletableFuture<T> retrying(Supplier<CompletableFuture<T>> request) {
        return scheduler.retrying(ROUNDS, Duration.ofMillis(1), TimeoutException.class::isInstance, request);
    }

    private static void report(Throwable failure) {
        log.warn("A gateway may keep a context that was given up: {}", Futures.describe(failure));
    }
}
