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
import java.util.function.Consumer;
import org.imstier.common.concurrent.Futures;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.MalformedMessageException;
import org.imstier.sip.message.MessageParser;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Matches messages to their transactions (RFC 3261 17.1.3, 17.2.3), and answers CANCEL (9.2). */
public final class Transactions implements Receiver {
    private static final Logger log = LoggerFactory.getLogger(Transactions.class);
    private static final String MAGIC_COOKIE = "z9hG4bK";
    private static final String LONGEST_BRANCH = MAGIC_COOKIE + "0".repeat(32);
    private static final int MAX_SERVER_TRANSACTIONS = 200_000;

    final Sender sender;
    final EventExecutor loop;
    final SipTimers timers;

    private final LocalEnds ends;
    private final TransactionUser user;
    private final Map<String, ServerTransaction> servers = new HashMap<>();
    private final Map<String, ClientTransaction> clients = new HashMap<>();
    private final SetMultimap<TransportAddress, String> clientsByConnection = HashMultimap.create();

    private final CompletedTransactions<Boolean> acceptedInvites;
    private final CompletedTransactions<byte[]> finalResponses;
    private final CompletedTransactions<Successor> successors;

    /** What gets the further 2xx of an INVITE of ours while Timer M runs. */
    private record Successor(Hop hop, Consumer<SipResponse> listener) {}

    public Transactions(LocalEnds ends, Sender sender, EventExecutor loop, SipTimers timers, TransactionUser user) {
        this.sender = sender;
        this.loop = loop;
        this.timers = timers;
        this.ends = ends;
        this.user = user;
        this.acceptedInvites = new CompletedTransactions<>(loop, timers);
        this.finalResponses = new CompletedTransactions<>(loop, timers);
        this.successors = new CompletedTransactions<>(loop, timers);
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

    /**
     * Without a transaction, a repeat must get the same branch, so that the next hop sees a repeat (RFC 3261 16.11).
     */
    public CompletableFuture<Void> forwardStatelessly(SipRequest request, Hop hop) {
        Headers headers = request.headers();
        String identity = String.join(
                "\n",
                headers.first("Via").orElse(""),
                headers.first("To").orElse(""),
                request.callId().value(),
                headers.first("CSeq").orElse(""));
        String branch = MAGIC_COOKIE + Hashing.murmur3_128().hashString(identity, ISO_8859_1);
        return sender.send(withVia(request, hop, branch), hop);
    }

    /** Sends a further 2xx to an INVITE that came from {@code source}, and has had one (RFC 3261 16.7, step 5). */
    public void respondAgain(SipResponse ok, TransportAddress source) {
        new ReturnPath(source, ok.topVia()).send(ok, ok.encode(), sender);
    }

    /** Whether a request may go to a hop now: it needs no connection, has one, or may open one. */
    public boolean canReach(Hop hop) {
        return !hop.address().transport().isReliable()
                || hop.serverName() != null
                || sender.mayBeConnected(hop.address());
    }

    /** The length of a request as it would be sent. */
    public int lengthOf(SipRequest request, Hop hop) {
        return withVia(request, hop, LONGEST_BRANCH).length();
    }

    public int size() {
        return serverCount() + clients.size() + successors.size();
    }

    @Override
    public void onMessage(SipMessage message, TransportAddress source) {
        Via via = message.topVia();
        if (message instanceof SipRequest request) {
            onRequest(stamped(request, via, source), new ReturnPath(source, via));
            return;
        }
        // One that matches nothing is dropped (RFC 6026 7.3).
        SipResponse response = (SipResponse) message;
        String key = clientKey(via.branch(), response.cseq().method());
        ClientTransaction transaction = clients.get(key);
        Successor successor = transaction == null && response.isSuccess() ? successors.get(key) : null;
        if (transaction != null) {
            deliver(response, source, transaction.hop(), transaction::onResponse);
        } else if (successor != null) {
            deliver(response, source, successor.hop(), successor.listener());
        }
    }

    /** The response to a request that went over IPsec must come over it too. */
    private void deliver(SipResponse response, TransportAddress source, Hop hop, Consumer<SipResponse> listener) {
        if (!hop.address().isProtected()
                || (source.isProtected()
                        && source.address().equals(hop.address().address()))) {
            listener.accept(response);
        } else {
            sender.onUnprotectedResponse(source);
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

    /** Runs Timer L for a server transaction that has ended. */
    void absorbRepeats(String key) {
        acceptedInvites.put(key, true);
    }

    /** Runs Timer J for a server transaction that has ended. */
    void answerRepeats(String key, byte[] response) {
        finalResponses.put(key, response);
    }

    /** Runs Timer M for a client transaction that has ended. A later listener takes the place of an earlier one. */
    void passFurther2xx(String key, Hop hop, Consumer<SipResponse> listener) {
        successors.put(key, new Successor(hop, listener));
    }

    void removeServer(String key) {
        servers.remove(key);
    }

    void removeClient(String key, Hop hop) {
        clients.remove(key);
        if (hop.address().transport().isReliable()) {
            clientsByConnection.remove(hop.address(), key);
        }
    }

    private void onRequest(SipRequest request, ReturnPath returnPath) {
        if (request.is(Method.ACK)) {
            // The ACK of a 2xx is not the transaction's, even if it has the same branch.
            ServerTransaction invite = servers.get(serverKey(request, returnPath, Method.INVITE));
            if (invite != null) {
                invite.onAck();
            } else {
                user.onAck(request, returnPath.source());
            }
            return;
        }
        String key = serverKey(request, returnPath, request.method());
        if (absorbs(key, returnPath)) {
            return;
        }
        if (serverCount() >= MAX_SERVER_TRANSACTIONS) {
            refuseStatelessly(request, returnPath, SipRefusal.unavailable("too many transactions are open"));
            return;
        }
        ServerTransaction transaction = new ServerTransaction(this, key, request, returnPath);
        servers.put(key, transaction);
        if (request.is(Method.CANCEL)) {
            onCancel(transaction, serverKey(request, returnPath, Method.INVITE));
        } else {
            user.onRequest(transaction);
        }
    }

    /** @return whether the request is a retransmission, which has then been dealt with */
    private boolean absorbs(String key, ReturnPath returnPath) {
        ServerTransaction open = servers.get(key);
        if (open != null) {
            open.onRetransmission();
            return true;
        }
        byte[] response = finalResponses.get(key);
        if (response != null) {
            returnPath.send((SipResponse) MessageParser.parse(response), response, sender);
            return true;
        }
        return acceptedInvites.get(key) != null;
    }

    private void onCancel(ServerTransaction cancel, String inviteKey) {
        SipRequest request = cancel.request();
        ServerTransaction invite = servers.get(inviteKey);
        cancel.respond(
                invite == null && acceptedInvites.get(inviteKey) == null
                        ? new SipRefusal(Status.DOES_NOT_EXIST, "no INVITE matches").toResponse(request, ends.agent())
                        : request.response(Status.OK));
        if (invite != null) {
            invite.cancel(request);
        }
    }

    private int serverCount() {
        return servers.size() + acceptedInvites.size() + finalResponses.size();
    }

    @CanIgnoreReturnValue
    private ClientTransaction start(SipRequest request, String branch, Hop hop, ClientTransaction.Listener listener) {
        String key = clientKey(branch, request.method());
        ClientTransaction transaction = new ClientTransaction(this, key, request, hop, listener);
        clients.put(key, transaction);
        if (hop.address().transport().isReliable()) {
            clientsByConnection.put(hop.address(), key);
        }
        transaction.start();
        return transaction;
    }

    private void refuseStatelessly(SipRequest request, ReturnPath returnPath, SipRefusal refusal) {
        SipResponse response = refusal.toResponse(request, ends.agent());
        returnPath.send(response, response.encode(), sender);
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

    /**
     * The key of a server transaction, with more than RFC 3261 17.2.3 asks for. The source keeps one peer from
     * cancelling another's request, and the Call-ID and CSeq tell apart the requests of a peer whose branches are not
     * unique. It is one string, since it outlives the transaction; no part can have a line end.
     */
    private static String serverKey(SipRequest request, ReturnPath returnPath, String method) {
        Via via = returnPath.via();
        TransportAddress source = returnPath.source();
        return source.address().octets().toHex() + (source.isProtected() ? "+\n" : "\n") + via.host() + "\n"
                + via.port() + "\n" + via.branch() + "\n" + request.callId().value() + "\n"
                + request.cseq().number() + "\n" + method;
    }

    private static String clientKey(String branch, String method) {
        return branch + "\n" + method;
    }
}
