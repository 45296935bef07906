package org.imstier.lab.sim;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.net.InetSocketAddress;
import java.text.ParseException;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import javax.sip.SipException;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.path.UdpSocket;
import org.imstier.lab.core.LabCore;
import org.imstier.lab.support.LabException;
import org.imstier.lab.wire.Summaries;
import org.imstier.lab.wire.WireEvent;
import org.imstier.lab.wire.WireEvent.Lane;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.ProxyParser;
import org.jspecify.annotations.Nullable;

/** A SIP user agent on UDP that sends only what it is told to. It relies on loopback not to lose its messages. */
public final class Phone implements AutoCloseable {
    public static final int PORT = 5062;

    private static final int P_CSCF_PORT = 5060;

    private final String user;
    private final InetSocketAddress local;
    private final InetSocketAddress pCscf;
    private final Consumer<WireEvent> events;
    private final UdpSocket socket;
    private final Inbox<SIPMessage> inbox;
    private final Set<String> seenRequests = ConcurrentHashMap.newKeySet();
    private final String registrationId = newId();
    private int registrationSequence;

    public Phone(String user, InetSocketAddress local, IpAddress pCscf, Consumer<WireEvent> events) {
        this.user = user;
        this.local = local;
        this.pCscf = pCscf.withPort(P_CSCF_PORT);
        this.events = events;
        this.inbox = new Inbox<>(user, Summaries::of);
        this.socket = new UdpSocket(local);
        socket.open(this::receive);
    }

    public String identity() {
        return "sip:" + user + "@" + LabCore.DOMAIN;
    }

    public IpAddress address() {
        return IpAddress.of(local.getAddress());
    }

    public Inbox<SIPMessage> inbox() {
        return inbox;
    }

    /** Zero seconds deregisters. */
    @CanIgnoreReturnValue
    public SIPResponse register(int seconds) {
        SIPRequest request = request(
                Request.REGISTER,
                "sip:" + LabCore.DOMAIN,
                registrationId,
                ++registrationSequence,
                "<" + identity() + ">;tag=" + newId(),
                "<" + identity() + ">");
        Headers.append(request, "Expires", Integer.toString(seconds));
        send(request, null);
        return expectResponse(request, Response.OK);
    }

    /** An INVITE that has not been sent yet. */
    public SIPRequest newInvite(String callee) {
        return request(Request.INVITE, callee, newId(), 1, "<" + identity() + ">;tag=" + newId(), "<" + callee + ">");
    }

    @CanIgnoreReturnValue
    public SIPRequest invite(String callee, @Nullable String sdp) {
        SIPRequest invite = newInvite(callee);
        send(invite, sdp);
        return invite;
    }

    /** Cancels an INVITE. Its own final response is still to come. */
    public void cancel(SIPRequest invite) {
        try {
            SIPRequest cancel = invite.createCancelRequest();
            send(cancel, null);
            expectResponse(cancel, Response.OK);
        } catch (SipException e) {
            throw new IllegalStateException("a CANCEL could not be built", e);
        }
    }

    @CanIgnoreReturnValue
    public SIPResponse respond(SIPRequest request, int status, @Nullable String sdp) {
        SIPResponse response = request.createResponse(status);
        if (response.getToTag() == null) {
            response.setToTag(user + "-" + local.getPort());
        }
        Headers.set(response, "Record-Route", Headers.values(request, "Record-Route"));
        Headers.append(response, "Contact", contact());
        send(response, sdp);
        return response;
    }

    @CanIgnoreReturnValue
    public SIPRequest expectRequest(String method) {
        return (SIPRequest) inbox.take(
                method,
                message -> message instanceof SIPRequest request
                        && request.getMethod().equals(method));
    }

    /** Fails at once if the request gets another final response. A failure of an INVITE is acknowledged. */
    @CanIgnoreReturnValue
    public SIPResponse expectResponse(SIPRequest request, int status) {
        SIPResponse response = (SIPResponse) inbox.take(
                status + " to " + request.getMethod(),
                message -> message instanceof SIPResponse candidate
                        && transactionOf(candidate).equals(transactionOf(request))
                        && (candidate.isFinalResponse() || candidate.getStatusCode() == status));
        if (request.getMethod().equals(Request.INVITE) && response.getStatusCode() >= Response.MULTIPLE_CHOICES) {
            try {
                send(request.createErrorAck((To) response.getTo()), null);
            } catch (SipException | ParseException e) {
                throw new IllegalStateException("an ACK could not be built", e);
            }
        }
        if (response.getStatusCode() != status) {
            throw new LabException(user + "'s " + request.getMethod() + " got " + response.getStatusCode() + " and not "
                    + status + " " + Headers.lines(response, "Warning"));
        }
        return response;
    }

    public void send(SIPMessage message, @Nullable String sdp) {
        if (sdp != null) {
            Headers.append(message, "Content-Type", "application/sdp");
            message.setMessageContent(sdp.getBytes(UTF_8));
        }
        events.accept(new WireEvent(Lane.UE, Lane.P_CSCF, user + ": " + Summaries.of(message), List.of()));
        socket.send(Octets.copyOf(message.encodeAsBytes("UDP")), pCscf);
    }

    SIPRequest request(String method, String uri, String callId, long sequence, String from, String to) {
        String text = String.join(
                "\r\n",
                method + " " + uri + " SIP/2.0",
                "Via: SIP/2.0/UDP " + hostPort() + ";branch=z9hG4bK" + newId(),
                "Max-Forwards: 70",
                "From: " + from,
                "To: " + to,
                "Call-ID: " + callId,
                "CSeq: " + sequence + " " + method,
                "Contact: " + contact(),
                "\r\n");
        return (SIPRequest) parse(text.getBytes(UTF_8));
    }

    @Override
    public void close() {
        socket.close();
    }

    private void receive(Octets datagram, InetSocketAddress sender) {
        SIPMessage message = parse(datagram.toByteArray());
        if (message instanceof SIPResponse response && response.getStatusCode() == Response.TRYING) {
            return;
        }
        if (message instanceof SIPResponse || seenRequests.add(transactionOf(message))) {
            events.accept(new WireEvent(Lane.P_CSCF, Lane.UE, user + ": " + Summaries.of(message), List.of()));
            inbox.add(message);
        }
    }

    private String contact() {
        return "<sip:" + user + "@" + hostPort() + ">";
    }

    private String hostPort() {
        return address().toUriHost() + ":" + local.getPort();
    }

    private static String transactionOf(SIPMessage message) {
        return message.getTopmostVia().getBranch() + " " + message.getCSeq().getMethod();
    }

    private static SIPMessage parse(byte[] datagram) {
        try {
            return ProxyParser.parse(datagram);
        } catch (ParseException e) {
            throw new LabException("a SIP message is malformed: " + e.getMessage(), e);
        }
    }

    private static String newId() {
        return UUID.randomUUID().toString();
    }
}
