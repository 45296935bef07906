package org.imstier.lab.sim;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.path.UdpSocket;
import org.imstier.ipsec.esp.Algorithms;
import org.imstier.lab.core.LabCore;
import org.imstier.lab.support.Inbox;
import org.imstier.lab.support.LabException;
import org.imstier.lab.wire.Summaries;
import org.imstier.lab.wire.WireEvent;
import org.imstier.lab.wire.WireEvent.Lane;
import org.imstier.sip.message.CSeq;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.MessageParser;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.Nonces;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.jspecify.annotations.Nullable;

/** A SIP user agent on UDP that sends only what it is told to. It relies on loopback not to lose its messages. */
public final class Phone implements AutoCloseable {
    public static final int PORT = 5062;

    private final String user;
    private final InetSocketAddress local;
    private final InetSocketAddress pCscf;
    private final Consumer<WireEvent> events;
    private final UdpSocket socket;
    private final Inbox<SipMessage> inbox;
    private final Set<String> seenRequests = ConcurrentHashMap.newKeySet();
    private final CallId registrationId = CallId.random();
    private int registrationSequence;
    private volatile @Nullable UeSecurity security;

    public Phone(String user, InetSocketAddress local, InetSocketAddress pCscf, Consumer<WireEvent> events) {
        this.user = user;
        this.local = local;
        this.pCscf = pCscf;
        this.events = events;
        this.inbox = new Inbox<>(user, Summaries::of);
        this.socket = new UdpSocket(local);
        socket.open((datagram, sender) -> receive(datagram, ""));
    }

    public String identity() {
        return "sip:" + user + "@" + LabCore.DOMAIN;
    }

    public IpAddress address() {
        return IpAddress.of(local.getAddress());
    }

    public Inbox<SipMessage> inbox() {
        return inbox;
    }

    /** Zero seconds deregisters. */
    @CanIgnoreReturnValue
    public SipResponse register(int seconds) {
        return expectResponse(send(newRegister(seconds), null), Status.OK.code());
    }

    /** Makes the phone use IPsec once {@link #authenticate} has set that up. The caller closes the result. */
    public UeSecurity protect(Algorithms algorithms) throws IOException {
        UeSecurity opened =
                new UeSecurity(user + "@" + LabCore.DOMAIN, local, IpAddress.of(pCscf.getAddress()), algorithms);
        opened.deliverTo(message -> receive(message, " (ESP)"));
        security = opened;
        return opened;
    }

    /** Registers with IMS AKA, over a new set of security associations. */
    @CanIgnoreReturnValue
    public SipResponse authenticate(int seconds) {
        UeSecurity own = requireNonNull(security, "the phone is not protected");
        SipResponse challenge =
                expectResponse(send(own.offering(newRegister(seconds)), null), Status.UNAUTHORIZED.code());
        return expectResponse(send(own.answering(newRegister(seconds), challenge), null), Status.OK.code());
    }

    /** A REGISTER that has not been sent yet. */
    public SipRequest newRegister(int seconds) {
        return request(
                        "sip:" + LabCore.DOMAIN,
                        from(),
                        "<" + identity() + ">",
                        registrationId,
                        new CSeq(++registrationSequence, Method.REGISTER))
                .mapHeaders(headers -> headers.with("Expires", Integer.toString(seconds)));
    }

    /** A request outside any dialog that has not been sent yet. */
    public SipRequest newRequest(String method, String callee) {
        return request(callee, from(), "<" + callee + ">", CallId.random(), new CSeq(1, method));
    }

    @CanIgnoreReturnValue
    public SipRequest invite(String callee, @Nullable String sdp) {
        return send(newRequest(Method.INVITE, callee), sdp);
    }

    @CanIgnoreReturnValue
    public SipResponse respond(SipRequest request, int status, @Nullable String sdp) {
        return send(newResponse(request, status), sdp);
    }

    /** A response that has not been sent yet. */
    private SipResponse newResponse(SipRequest request, int status) {
        Headers headers = request.headers()
                .only("Via", "From", "To", "Call-ID", "CSeq", "Record-Route")
                .mapLines("To", to -> request.isInDialog() ? to : to + ";tag=" + user + "-" + local.getPort())
                .with("Contact", contact());
        return new SipResponse(status, "Lab", headers, Octets.EMPTY);
    }

    @CanIgnoreReturnValue
    public SipRequest expectRequest(String method) {
        return (SipRequest) inbox.take(method, message -> message instanceof SipRequest request && request.is(method));
    }

    /** Fails at once if the request gets another final response. A failure of an INVITE is acknowledged. */
    @CanIgnoreReturnValue
    public SipResponse expectResponse(SipRequest request, int status) {
        SipResponse response =
                acknowledged(request, inbox.take(status + " to " + request.method(), responseTo(request, status)));
        if (response.status() != status) {
            throw new LabException(user + "'s " + request.method() + " got " + response.status() + " and not " + status
                    + " " + response.headers().lines("Warning"));
        }
        return response;
    }

    /** Empty if none comes in that time. A failure of an INVITE is acknowledged. */
    public Optional<SipResponse> pollFinalResponse(SipRequest request, Duration timeout) {
        return inbox.poll(responseTo(request, Status.OK.code()), timeout).map(found -> acknowledged(request, found));
    }

    /** @return the request as it was sent */
    @CanIgnoreReturnValue
    public SipRequest send(SipRequest request, @Nullable String sdp) {
        return transmit(
                sdp == null ? request : request.mapHeaders(Phone::announcingSdp).withBody(Octets.utf8(sdp)));
    }

    /** @return the response as it was sent */
    @CanIgnoreReturnValue
    public SipResponse send(SipResponse response, @Nullable String sdp) {
        return transmit(
                sdp == null
                        ? response
                        : new SipResponse(
                                response.status(),
                                response.reason(),
                                announcingSdp(response.headers()),
                                Octets.utf8(sdp)));
    }

    SipRequest request(String uri, String from, String to, CallId callId, CSeq cseq) {
        Headers via = Headers.NONE.with("Via", "SIP/2.0/UDP " + hostPort() + ";branch=z9hG4bK" + Nonces.next());
        return SipRequest.of(uri, from, to, callId, cseq)
                .mapHeaders(headers -> via.with(headers).with("Contact", contact()));
    }

    @Override
    public void close() {
        socket.close();
    }

    /** Matches any final response to the request, and a provisional one of that status. */
    private static Predicate<SipMessage> responseTo(SipRequest request, int status) {
        return message -> message instanceof SipResponse response
                && transactionOf(response).equals(transactionOf(request))
                && (!response.isProvisional() || response.status() == status);
    }

    private SipResponse acknowledged(SipRequest request, SipMessage message) {
        SipResponse response = (SipResponse) message;
        if (request.is(Method.INVITE) && response.isFailure()) {
            send(request.toAck(response), null);
        }
        return response;
    }

    private <M extends SipMessage> M transmit(M message) {
        Optional<UeSecurity> ipsec = Optional.ofNullable(security).filter(UeSecurity::hasSet);
        events.accept(new WireEvent(
                Lane.UE,
                Lane.P_CSCF,
                user + (ipsec.isPresent() ? " (ESP): " : ": ") + Summaries.of(message),
                List.of()));
        Octets octets = Octets.owning(message.encode());
        ipsec.ifPresentOrElse(own -> own.send(octets), () -> socket.send(octets, pCscf));
        return message;
    }

    private void receive(Octets datagram, String protection) {
        SipMessage message = MessageParser.parse(datagram.toByteArray());
        if (message instanceof SipResponse response && response.is(Status.TRYING)) {
            return;
        }
        if (message instanceof SipResponse || seenRequests.add(transactionOf(message))) {
            events.accept(
                    new WireEvent(Lane.P_CSCF, Lane.UE, user + protection + ": " + Summaries.of(message), List.of()));
            inbox.add(message);
        }
    }

    private String from() {
        return "<" + identity() + ">;tag=" + Nonces.next();
    }

    private String contact() {
        return "<sip:" + user + "@" + hostPort() + ">";
    }

    private String hostPort() {
        return address().toUriHost() + ":" + local.getPort();
    }

    private static Headers announcingSdp(Headers headers) {
        return headers.with("Content-Type", "application/sdp");
    }

    private static String transactionOf(SipMessage message) {
        return message.topVia().branch() + " " + message.cseq().method();
    }
}
