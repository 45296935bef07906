package org.imstier.diameter.node;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.util.concurrent.Runnables;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.OverloadedException;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.monitor.Monitor;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Header;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The application traffic of one open connection. It does not pass through jdiameter's router, which would itself
 * answer requests for a PDF that is down and would follow redirects: an agent has to see both.
 */
final class Link {
    private static final Logger log = LoggerFactory.getLogger(Link.class);
    private static final int MAX_WAITING = 20_000;

    private final DiameterIdentity peer;
    private final Neighbour neighbour;
    private final OriginRealms realms;
    private final Carrier carrier;
    private final Origin origin;
    private final RequestHandler handler;
    private final Monitor monitor;
    private final Map<Long, CompletableFuture<DiameterMessage>> waiting = new ConcurrentHashMap<>();
    // jdiameter counts the watchdog's requests on this connection up from 1; ours have the top bit set.
    private final AtomicInteger nextHopByHop = new AtomicInteger();

    Link(
            Neighbour neighbour,
            Carrier carrier,
            Origin origin,
            OriginRealms realms,
            RequestHandler handler,
            Monitor monitor) {
        this.monitor = monitor;
        this.peer = neighbour.identity();
        this.neighbour = neighbour;
        this.realms = realms;
        this.carrier = carrier;
        this.origin = origin;
        this.handler = handler;
    }

    DiameterIdentity peer() {
        return peer;
    }

    Neighbour neighbour() {
        return neighbour;
    }

    boolean isInMemory() {
        return carrier instanceof MemoryCarrier;
    }

    String product() {
        return neighbour.product();
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    CompletableFuture<DiameterMessage> send(DiameterMessage request) {
        if (!carrier.isWritable() || waiting.size() >= MAX_WAITING) {
            return failedFuture(new NotSentException("the link to " + peer + " is closed or full"));
        }
        long hopByHop = Integer.toUnsignedLong(nextHopByHop.incrementAndGet() | Integer.MIN_VALUE);
        CompletableFuture<DiameterMessage> answer = new CompletableFuture<>();
        waiting.put(hopByHop, answer);
        String name = Command.abbreviationOf(request.header());
        Monitor.Exchange exchange = monitor.begin(Monitor.Way.OUT, name);
        answer.whenComplete((message, failure) -> {
            waiting.remove(hopByHop);
            end(exchange, message);
            if (failure != null && carrier.isOpen()) {
                monitor.error(peer.name(), "a " + name + " got no answer");
            }
        });
        carrier.write(
                realms.inRequest(request, neighbour).withHopByHop(hopByHop),
                () -> answer.completeExceptionally(lost()));
        return answer;
    }

    void receive(Header header, Octets octets) {
        if (header.isRequest()) {
            serve(header, () -> answer(header, octets));
            return;
        }
        CompletableFuture<DiameterMessage> answer = waiting.get(header.hopByHop());
        if (answer != null) {
            try {
                answer.complete(DiameterMessage.decode(octets));
            } catch (DiameterException malformed) {
                answer.completeExceptionally(new IOException(peer + " sent a malformed answer", malformed));
            }
        }
    }

    void receive(DiameterMessage message) {
        if (message.header().isRequest()) {
            serve(message.header(), () -> answer(message));
            return;
        }
        CompletableFuture<DiameterMessage> answer = waiting.get(message.header().hopByHop());
        if (answer != null) {
            answer.complete(message);
        }
    }

    void closed() {
        List.copyOf(waiting.values()).forEach(answer -> answer.completeExceptionally(lost()));
    }

    private void serve(Header header, Supplier<CompletableFuture<DiameterMessage>> answering) {
        Monitor.Exchange exchange = monitor.begin(Monitor.Way.IN, Command.abbreviationOf(header));
        Futures.detach(
                answering.get().thenAccept(answer -> {
                    carrier.write(answer.withHopByHop(header.hopByHop()), Runnables.doNothing());
                    end(exchange, answer);
                }),
                failure -> log.error("No answer could be built for {}", peer, failure));
    }

    private CompletableFuture<DiameterMessage> answer(Header header, Octets octets) {
        DiameterMessage request;
        try {
            request = DiameterMessage.decode(octets);
        } catch (DiameterException malformed) {
            return answer(new DiameterMessage(header, Avps.NONE), failedFuture(malformed));
        }
        return answer(request);
    }

    private CompletableFuture<DiameterMessage> answer(DiameterMessage request) {
        return answer(
                request,
                request.header().isError()
                        ? failedFuture(
                                new DiameterException(Result.INVALID_HDR_BITS, "a request cannot have the E bit"))
                        : Futures.attempt(() -> handler.handle(request, peer)));
    }

    private CompletableFuture<DiameterMessage> answer(
            DiameterMessage request, CompletableFuture<DiameterMessage> outcome) {
        return outcome.handle((given, failure) -> realms.inAnswer(
                failure == null ? given : refusal(request, Futures.cause(failure)), request, neighbour));
    }

    private static void end(Monitor.Exchange exchange, @Nullable DiameterMessage answer) {
        if (answer == null) {
            exchange.end(Monitor.UNANSWERED, true);
            return;
        }
        try {
            Result result = answer.result();
            exchange.end(result.toString(), result.isRefusal());
        } catch (DiameterException withoutResult) {
            exchange.end("malformed", true);
        }
    }

    private DiameterMessage refusal(DiameterMessage request, Throwable failure) {
        if (failure instanceof DiameterException refusal) {
            // The subscriber's trace and its log line have the refusals of sessions. This has those of the link too.
            monitor.error(
                    peer.name(),
                    "its " + Command.abbreviationOf(request.header()) + " got " + refusal.result() + ": "
                            + Futures.describe(refusal));
            return request.answer(origin, refusal);
        }
        if (failure instanceof NotSentException) {
            return refusal(request, new DiameterException(Result.UNABLE_TO_DELIVER, Futures.describe(failure)));
        }
        if (failure instanceof OverloadedException || failure instanceof UnavailableException) {
            return refusal(request, new DiameterException(Result.TOO_BUSY, Futures.describe(failure)));
        }
        log.error("A request from {} failed", peer, failure);
        return request.answer(
                origin,
                new DiameterException(Result.UNABLE_TO_COMPLY, "internal error; see the log of " + origin.host()));
    }

    private IOException lost() {
        return new IOException("the link to " + peer + " closed before the answer came");
    }
}
