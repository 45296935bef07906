package org.imstier.sip.proxy;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.base.Strings;
import gov.nist.javax.sip.ServerTransactionExt;
import gov.nist.javax.sip.header.MaxForwards;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.MessageChannel;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import javax.sip.ClientTransaction;
import javax.sip.DialogTerminatedEvent;
import javax.sip.IOExceptionEvent;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.ServerTransaction;
import javax.sip.SipException;
import javax.sip.SipListener;
import javax.sip.TimeoutEvent;
import javax.sip.TransactionAlreadyExistsException;
import javax.sip.TransactionTerminatedEvent;
import javax.sip.address.SipURI;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.ProxyParser;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.Transport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes JAIN-SIP's events on its receiving threads, validates them (RFC 3261 16.3), and queues them by Call-ID. */
final class ProxyListener implements SipListener {
    private static final Logger log = LoggerFactory.getLogger(ProxyListener.class);

    private final ProxyAddress address;
    private final ProxyRuntime runtime;
    private final ProxyHandler handler;

    ProxyListener(ProxyAddress address, ProxyRuntime runtime, ProxyHandler handler) {
        this.address = address;
        this.runtime = runtime;
        this.handler = handler;
    }

    @Override
    public void processRequest(RequestEvent event) {
        SIPRequest request = (SIPRequest) event.getRequest();
        Optional<SipRefusal> invalid = validate(request);
        if (request.getMethod().equals(Request.ACK)) {
            if (invalid.isEmpty()) {
                onAck(request);
            }
        } else if (invalid.isPresent()) {
            runtime.endpoint().sendStatelessly(runtime.refuse(request, invalid.get()));
        } else {
            try {
                ServerTransaction known = event.getServerTransaction();
                onTransaction(
                        request, known != null ? known : runtime.endpoint().newServerTransaction(request));
            } catch (TransactionAlreadyExistsException retransmission) {
                log.trace("A retransmission overtook its transaction");
            } catch (SipException e) {
                runtime.endpoint().sendStatelessly(runtime.refuse(request, e));
            }
        }
    }

    /** A response without a context is a stray, and is dropped (RFC 6026 7.3). So is the answer to our CANCEL. */
    @Override
    public void processResponse(ResponseEvent event) {
        SIPResponse response = (SIPResponse) event.getResponse();
        String branch = Strings.nullToEmpty(response.getTopmostVia().getBranch());
        ResponseContext context = runtime.branches().get(branch);
        if (context != null && !response.getCSeq().getMethod().equals(Request.CANCEL)) {
            runtime.inOrder(response, () -> context.onResponse(branch, response));
        }
    }

    @Override
    public void processTimeout(TimeoutEvent event) {
        ClientTransaction transaction = event.getClientTransaction();
        if (transaction != null && transaction.getRequest() instanceof SIPRequest request) {
            String branch = request.getTopmostVia().getBranch();
            ResponseContext context = runtime.branches().get(branch);
            if (context != null && !request.getMethod().equals(Request.CANCEL)) {
                runtime.inOrder(request, () -> context.onTimeout(branch));
            }
        }
    }

    /** JAIN-SIP also reports each of these as its transaction's timeout. */
    @Override
    public void processIOException(IOExceptionEvent event) {}

    @Override
    public void processTransactionTerminated(TransactionTerminatedEvent event) {}

    @Override
    public void processDialogTerminated(DialogTerminatedEvent event) {}

    private static Optional<SipRefusal> validate(SIPRequest request) {
        return ProxyParser.faultOf(request)
                .map(fault -> new SipRefusal(Response.BAD_REQUEST, fault))
                .or(() -> request.getMaxForwards().getMaxForwards() == 0
                        ? Optional.of(new SipRefusal(Response.TOO_MANY_HOPS, "Max-Forwards is 0"))
                        : Optional.empty());
    }

    private void onTransaction(SIPRequest request, ServerTransaction transaction) {
        if (request.getMethod().equals(Request.CANCEL)) {
            onCancel(request, transaction);
            return;
        }
        InboundRequest inbound = inbound(request);
        ResponseContext context = new ResponseContext(runtime, request, transaction);
        transaction.setApplicationData(context);
        if (request.getMethod().equals(Request.INVITE)) {
            runtime.endpoint().respond(transaction, runtime.endpoint().response(request, Response.TRYING));
        }
        CompletableFuture<Void> routed = runtime.calls()
                .submit(
                        request.getCallId().getCallId(),
                        () -> Futures.attempt(() -> route(inbound))
                                .thenComposeAsync(context::start, runtime.workers())
                                .exceptionallyComposeAsync(context::refuse, runtime.workers()));
        Futures.detach(routed, overload -> runtime.endpoint().respond(transaction, runtime.refuse(request, overload)));
    }

    private CompletableFuture<Routing> route(InboundRequest inbound) {
        return address.isPingedBy(inbound.message())
                ? completedFuture(new Routing.Accept(Map.of()))
                : handler.route(inbound);
    }

    private void onCancel(SIPRequest cancel, ServerTransaction transaction) {
        ServerTransaction invite = ((ServerTransactionExt) transaction).getCanceledInviteTransaction();
        if (invite != null && invite.getApplicationData() instanceof ResponseContext context) {
            runtime.endpoint().respond(transaction, runtime.endpoint().response(cancel, Response.OK));
            runtime.inOrder(cancel, context::onCancel);
        } else {
            SipRefusal unknown = new SipRefusal(Response.CALL_OR_TRANSACTION_DOES_NOT_EXIST, "no INVITE matches");
            runtime.endpoint().respond(transaction, runtime.refuse(cancel, unknown));
        }
    }

    /** The ACK of a 2xx has no transaction. That of a failure never comes here: its transaction absorbs it. */
    private void onAck(SIPRequest ack) {
        InboundRequest inbound = inbound(ack);
        runtime.inOrder(
                ack,
                () -> Futures.attempt(() -> handler.route(inbound))
                        .thenAcceptAsync(this::forwardStatelessly, runtime.workers())
                        .exceptionally(failure -> {
                            log.debug("An ACK was dropped: {}", Futures.describe(failure));
                            return null;
                        }));
    }

    private void forwardStatelessly(Routing routing) {
        if (routing instanceof Routing.Forward forward) {
            runtime.endpoint().forwardStatelessly(forward.targets().get(0));
        }
    }

    /** 16.4 and 16.6, steps 1 and 3. */
    private InboundRequest inbound(SIPRequest request) {
        SIPRequest copy = (SIPRequest) request.clone();
        int hops = ((MaxForwards) copy.getMaxForwards()).getMaxForwards() - 1;
        Headers.set(copy, "Max-Forwards", List.of(Integer.toString(hops)));
        // A value with another user part is another passage through this proxy, and stays.
        Optional<SipURI> own = Headers.topRoute(copy).filter(address::isNamedBy);
        String user = own.map(SipURI::getUser).orElse(null);
        while (own.isPresent() && Objects.equals(own.get().getUser(), user)) {
            copy.removeFirst("Route");
            own = Headers.topRoute(copy).filter(address::isNamedBy);
        }
        Transport transport = Transport.valueOf(
                ((MessageChannel) request.getMessageChannel()).getTransport().toUpperCase(Locale.ROOT));
        SipPeer source = new SipPeer(
                transport,
                IpAddress.of(request.getPeerPacketSourceAddress()).toString(),
                request.getPeerPacketSourcePort());
        return new InboundRequest(copy, source, user);
    }
}
