package org.imstier.sip.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.hash.Hashing;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.Utils;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import java.io.IOException;
import java.util.Map;
import java.util.Properties;
import java.util.TooManyListenersException;
import javax.sip.ClientTransaction;
import javax.sip.InvalidArgumentException;
import javax.sip.PeerUnavailableException;
import javax.sip.ServerTransaction;
import javax.sip.SipException;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.imstier.common.concurrent.Futures;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipRefusal;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** JAIN-SIP's transport and transaction layers on one address. Sending may block, to connect or to ask DNS. */
final class SipEndpoint implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(SipEndpoint.class);
    private static final int MAX_MESSAGE_SIZE = 32_768;
    private static final int UDP_BUFFER_SIZE = 4 << 20;
    private static final int CONNECT_TIMEOUT_MS = 2_000;

    private final ProxyAddress address;
    private final SipStackImpl stack;
    private volatile @Nullable SipProvider provider;

    SipEndpoint(ProxyAddress address) {
        this.address = address;
        try {
            this.stack = new SipStackImpl(properties());
        } catch (PeerUnavailableException e) {
            throw new IllegalStateException("the SIP stack did not start", e);
        }
    }

    void listen(SipListener listener) {
        String host = address.address().toString();
        try {
            SipProvider created = stack.createSipProvider(stack.createListeningPoint(host, address.port(), "udp"));
            provider = created;
            created.addSipListener(listener);
            created.addListeningPoint(stack.createListeningPoint(host, address.port(), "tcp"));
        } catch (SipException | InvalidArgumentException | TooManyListenersException e) {
            throw new IllegalStateException(
                    "cannot listen for SIP on " + address + ": " + Futures.describe(Throwables.getRootCause(e)), e);
        }
    }

    /** Adds our Via to the target's request, and returns its branch. */
    String prepare(Routing.Target target) {
        String branch = Utils.getInstance().generateBranchId();
        addVia(target, branch);
        return branch;
    }

    /**
     * Without a transaction, a repeat must get the same branch, so that the next hop sees a repeat (RFC 3261 16.11).
     */
    void forwardStatelessly(Routing.Target target) {
        SIPRequest request = target.request();
        String identity = request.getTopmostVia().getHeaderValue() + request.getCallId() + request.getCSeq();
        addVia(target, "z9hG4bK" + Hashing.murmur3_128().hashString(identity, UTF_8));
        try {
            provider().sendRequest(request);
        } catch (SipException e) {
            log.info("{} could not be forwarded: {}", request.getMethod(), Futures.describe(e));
        }
    }

    private void addVia(Routing.Target target, String branch) {
        String via = "SIP/2.0/" + target.nextHop().transport() + " " + address + ";branch=" + branch;
        Headers.prepend(target.request(), "Via", via);
        target.request().setApplicationData(target.nextHop());
    }

    ServerTransaction newServerTransaction(SIPRequest request) throws SipException {
        return provider().getNewServerTransaction(request);
    }

    ClientTransaction newClientTransaction(Request request) throws SipException {
        return provider().getNewClientTransaction(request);
    }

    void sendStatelessly(SIPResponse response) {
        try {
            provider().sendResponse(response);
        } catch (SipException e) {
            log.info("A {} could not be sent: {}", response.getStatusCode(), Futures.describe(e));
        }
    }

    void respond(ServerTransaction transaction, SIPResponse response) {
        try {
            // Not sendResponse, which applies a user agent's rules and would hold back what a proxy must pass on.
            ((SIPServerTransaction) transaction).sendMessage(response);
        } catch (IOException e) {
            log.info("A {} could not be sent: {}", response.getStatusCode(), Futures.describe(e));
        }
    }

    /** A response of our own to {@code request}. */
    SIPResponse response(SIPRequest request, int status) {
        SIPResponse response = request.createResponse(status);
        if (status != Response.TRYING && response.getToTag() == null) {
            response.setToTag(Utils.getInstance().generateTag());
        }
        return response;
    }

    SIPResponse response(SIPRequest request, SipRefusal refusal) {
        SIPResponse response = response(request, refusal.status());
        Headers.warn(response, address.toString(), Futures.describe(refusal));
        return response;
    }

    @Override
    public void close() {
        stack.stop();
    }

    private SipProvider provider() {
        return requireNonNull(provider, "the endpoint is not listening");
    }

    private static Properties properties() {
        Properties properties = new Properties();
        // Also the name of its logger.
        properties.setProperty("javax.sip.STACK_NAME", "gov.nist.javax.sip");
        properties.setProperty("javax.sip.AUTOMATIC_DIALOG_SUPPORT", "off");
        properties.setProperty("javax.sip.ROUTER_PATH", StackHooks.ChosenHop.class.getName());
        Map.<String, Object>of(
                        "MESSAGE_PARSER_FACTORY",
                        StackHooks.Parsers.class.getName(),
                        // One thread keeps datagrams in order; the listener only queues them.
                        "THREAD_POOL_SIZE",
                        1,
                        "REENTRANT_LISTENER",
                        true,
                        "AUTOMATIC_DIALOG_ERROR_HANDLING",
                        false,
                        "DELIVER_UNSOLICITED_NOTIFY",
                        true,
                        "MAX_MESSAGE_SIZE",
                        MAX_MESSAGE_SIZE,
                        "RECEIVE_UDP_BUFFER_SIZE",
                        UDP_BUFFER_SIZE,
                        "SEND_UDP_BUFFER_SIZE",
                        UDP_BUFFER_SIZE,
                        "CONNECTION_TIMEOUT",
                        CONNECT_TIMEOUT_MS)
                .forEach((name, value) -> properties.setProperty("gov.nist.javax.sip." + name, value.toString()));
        return properties;
    }
}
