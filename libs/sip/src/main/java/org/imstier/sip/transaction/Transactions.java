package org.imstier.sip.transaction;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.hash.Hashing;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.netty.util.concurrent.EventExecutor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.MalformedMessageException;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.Nonces;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.imstier.sip.message.Via;
import org.imstier.sip.transport.Hop;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.sip.transport.Receiver;
import org.imstier.sip.transport.Sender;
import org.imstier.sip.transport.TransportAddress;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Matches messages to their transactions (RFC 3261 17.1.3, 17.2.3), and answers CANCEL (9.2). */
public final class Transactions implements Receiver {
    private static final Logger log = LoggerFactory.getLogger(Transactions.class);
    private static final String MAGIC_COOKIE = "z9hG4bK";
    private static final int MAX_SERVER_TRANSACTIONS = 200_000;

    private final Environment environment;
    private final LocalEnds ends;
    private final TransactionUser user;
    private final Map<ServerKey, ServerTransaction> servers = new HashMap<>();
    private final Map<ClientKey, ClientTransaction> clients = new HashMap<>();
    private final SetMultimap<TransportAddress, ClientKey> clientsByConnection = HashMultimap.create();

    /**
     * More than 17.2.3 asks for. The source keeps one peer from cancelling another's request, and the Call-ID and
     * number tell apart the requests of a peer whose branches are not unique.
     */
    private record ServerKey(
            IpAddress source, String sentBy, String branch, CallId callId, long number, String method) {
        ServerKey of(String otherMethod) {
            return new ServerKey(source, sentBy, branch, callId, number, otherMethod);
        }
    }

    private record ClientKey(String branch, String method) {}

    public Transactions(LocalEnds ends, Sender sender, EventExecutor loop, SipTimers timers, TransactionUser user) {
        this.environment = new Environment(sender, loop, timers);
        this.ends = ends;
        this.user = user;
    }

    /** Adds our Via to a request, and sends it. */
    public ClientTransaction send(SipRequest request, Hop hop, ClientTransaction.Listener listener) {
        String branch = MAGIC_COOKIE + Nonces.next();
        return start(withVia(request, hop, branch), branch, hop, listener);
    }

    /** @param more such as the Reason of the CANCEL that led to this one */
    public void cancel(ClientTransaction invite, Headers more, ClientTransaction.Listener listener) {
        SipRequest cancel = invite.request().toCancel().mapHeaders(headers -> headers.with(more));
        start(cancel, cancel.topVia().branch(), invite.hop(), listener);
    }

    /** Without a transaction, a repeat must get the same branch, so that the next hop sees a repeat (16.11). */
    public CompletableFuture<Void> forwardStatelessly(SipRequest request, Hop hop) {
        String identity = Stream.of("Via", "To", "Call-ID", "CSeq")
                .map(request.headers()::lines)
                .toList()
                .toString();
        return environment
                .sender()
                .send(
                        withVia(
                                request,
                                hop,
                                MAGIC_COOKIE + Hashing.murmur3_128().hashString(identity, ISO_8859_1)),
                        hop);
    }

    public int size() {
        return servers.size() + clients.size();
    }

    @Override
    public void onMessage(SipMessage message, TransportAddress source) {
        Via via = message.topVia();
        if (message instanceof SipRequest request) {
            onRequest(stamped(request, via, source), new ReturnPath(source, via));
            return;
        }
        // One that matches nothing is dropped (RFC 6026 7.3).
        ClientTransaction transaction =
                clients.get(new ClientKey(via.branch(), message.cseq().method()));
        if (transaction != null) {
            transaction.onResponse((SipResponse) message);
        }
    }

    @Override
    public void onMalformed(MalformedMessageException fault, TransportAddress source) {
        log.debug("A message from {} is malformed: {}", source, Futures.describe(fault));
        fault.answerable().ifPresent(request -> {
            Via via = request.topVia();
            refuseStatelessly(stamped(request, via, source), new ReturnPath(source, via), fault.toRefusal());
        });
    }

    @Override
    public void onConnectionClosed(TransportAddress peer) {
        List.copyOf(clientsByConnection.get(peer)).stream()
                .map(clients::get)
                .filter(Objects::nonNull)
                .forEach(ClientTransaction::onConnectionClosed);
    }

    private void onRequest(SipRequest request, ReturnPath returnPath) {
        Via via = returnPath.via();
        ServerKey key = new ServerKey(
                returnPath.source().address(),
                via.host() + " " + via.port(),
                via.branch(),
                request.callId(),
                request.cseq().number(),
                request.method());
        if (request.is(Method.ACK)) {
            ServerTransaction invite = servers.get(key.of(Method.INVITE));
            if (invite == null || !invite.absorbAck()) {
                user.onAck(request, returnPath.source());
            }
            return;
        }
        ServerTransaction known = servers.get(key);
        if (known != null) {
            known.onRetransmission();
        } else if (servers.size() >= MAX_SERVER_TRANSACTIONS) {
            refuseStatelessly(request, returnPath, SipRefusal.unavailable("too many transactions are open"));
        } else {
            ServerTransaction transaction =
                    new ServerTransaction(environment, request, returnPath, () -> servers.remove(key));
            servers.put(key, transaction);
            if (request.is(Method.CANCEL)) {
                onCancel(transaction, servers.get(key.of(Method.INVITE)));
            } else {
                user.onRequest(transaction);
            }
        }
    }

    private void onCancel(ServerTransaction cancel, @Nullable ServerTransaction invite) {
        if (invite == null) {
            cancel.respond(new SipRefusal(Status.DOES_NOT_EXIST, "no INVITE matches")
                    .toResponse(cancel.request(), ends.agent()));
        } else {
            SipRequest request = cancel.request();
            cancel.respond(request.response(Status.OK));
            invite.cancel(request);
        }
    }

    @CanIgnoreReturnValue
    private ClientTransaction start(SipRequest request, String branch, Hop hop, ClientTransaction.Listener listener) {
        ClientKey key = new ClientKey(branch, request.method());
        ClientTransaction transaction = new ClientTransaction(environment, request, hop, listener, () -> {
            clients.remove(key);
            clientsByConnection.remove(hop.address(), key);
        });
        clients.put(key, transaction);
        if (hop.address().transport().isReliable()) {
            clientsByConnection.put(hop.address(), key);
        }
        transaction.start();
        return transaction;
    }

    private void refuseStatelessly(SipRequest request, ReturnPath returnPath, SipRefusal refusal) {
        returnPath.send(refusal.toResponse(request, ends.agent()), environment.sender());
    }

    /** With no end toward the hop any Via will do, since sending will fail. */
    private SipRequest withVia(SipRequest request, Hop hop, String branch) {
        Headers via = Headers.NONE.with(
                "Via", ends.toward(hop.address()).orElse(ends.all().get(0)).via(branch));
        return request.mapHeaders(via::with);
    }

    private static SipRequest stamped(SipRequest request, Via via, TransportAddress source) {
        Via stamped = via.receivedFrom(source.address(), source.port());
        return stamped.equals(via)
                ? request
                : request.mapHeaders(headers -> headers.replacingFirst("Via", stamped.toString()));
    }
}
