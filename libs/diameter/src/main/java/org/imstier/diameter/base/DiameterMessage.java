package org.imstier.diameter.base;

import static com.google.common.collect.Lists.transform;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;

/** A request or an answer. An agent forwards it with every AVP intact, known or not. */
public record DiameterMessage(Header header, Avps avps) {

    /** A request of a session. The link that sends it sets its hop-by-hop identifier. */
    public static DiameterMessage request(
            Command command, SessionId session, Origin origin, DiameterIdentity destinationRealm, Avps body) {
        long application = command.application().id();
        return new DiameterMessage(
                new Header(Header.REQUEST | Header.PROXIABLE, command.code(), application, 0, Codec.nextEndToEndId()),
                Avps.of(BaseAvps.SESSION_ID.of(session.value()), BaseAvps.AUTH_APPLICATION_ID.of(application))
                        .with(origin.toAvps())
                        .with(BaseAvps.DESTINATION_REALM.of(destinationRealm.name()))
                        .with(body));
    }

    /** @throws DiameterException if the AVPs do not fill the message */
    public static DiameterMessage decode(Octets octets) {
        return new DiameterMessage(Header.decode(octets), Codec.decodeBody(octets));
    }

    public Octets encode() {
        return Codec.encode(this);
    }

    /** @throws DiameterException if the tier does not know the application or the command */
    public Command command() {
        return Command.of(header.applicationId(), header.commandCode());
    }

    public SessionId sessionId() {
        return avps.required(BaseAvps.SESSION_ID, avp -> new SessionId(avp.text()));
    }

    public Origin origin() {
        return Origin.read(avps);
    }

    public Result result() {
        return Result.read(avps);
    }

    /** Whether this answer has that result. False, and no exception, if the result cannot be read. */
    public boolean hasResult(Result wanted) {
        try {
            return result().equals(wanted);
        } catch (DiameterException e) {
            return false;
        }
    }

    /** The AVPs of a successful answer; any other answer is thrown as a {@link DiameterException}. */
    @CanIgnoreReturnValue
    public Avps requireSuccess() {
        if (!result().isSuccess()) {
            throw new DiameterException(result(), reason(), avps);
        }
        return avps;
    }

    /** The result and the reason of an answer that is no success, for a node that answers in its own name. */
    public DiameterException toRefusal() {
        return new DiameterException(result(), reason());
    }

    /** The answer to this request, with what RFC 6733 6.2 and RFC 4006 3.2 have it repeat. */
    public DiameterMessage answer(Origin origin, Result result, Avps body) {
        int flags = (header.flags() & Header.PROXIABLE) | (result.isProtocolError() ? Header.ERROR : 0);
        return new DiameterMessage(
                header.withFlags(flags),
                copy(BaseAvps.SESSION_ID)
                        .with(
                                Command.repeatsApplicationId(header.commandCode())
                                        ? copy(BaseAvps.AUTH_APPLICATION_ID)
                                        : Avps.NONE)
                        .with(origin.toAvps())
                        .with(result.toAvp())
                        .with(copy(BaseAvps.CC_REQUEST_TYPE))
                        .with(copy(BaseAvps.CC_REQUEST_NUMBER))
                        .with(body)
                        .with(copy(BaseAvps.PROXY_INFO)));
    }

    public DiameterMessage answer(Origin origin, DiameterException refusal) {
        Avp reason = BaseAvps.ERROR_MESSAGE.of(Futures.describe(refusal));
        return answer(origin, refusal.result(), Avps.of(reason).with(refusal.details()));
    }

    public DiameterMessage addressedTo(DiameterIdentity host) {
        return new DiameterMessage(
                header, avps.without(BaseAvps.DESTINATION_HOST).with(BaseAvps.DESTINATION_HOST.of(host.name())));
    }

    public DiameterMessage sentAs(DiameterIdentity host) {
        return replacing(BaseAvps.ORIGIN_HOST, host.name());
    }

    public DiameterMessage sentFromRealm(DiameterIdentity realm) {
        return replacing(BaseAvps.ORIGIN_REALM, realm.name());
    }

    /** RFC 6733 6.1.9: an agent notes the peer that it got the request from. */
    public DiameterMessage receivedFrom(DiameterIdentity peer) {
        return new DiameterMessage(header, avps.with(BaseAvps.ROUTE_RECORD.of(peer.name())));
    }

    /** This answer, for a copy of its request that may have come through other proxies. */
    public DiameterMessage withProxyInfoOf(DiameterMessage request) {
        return new DiameterMessage(header, avps.without(BaseAvps.PROXY_INFO).with(request.copy(BaseAvps.PROXY_INFO)));
    }

    public DiameterMessage withHopByHop(long hopByHop) {
        return new DiameterMessage(
                new Header(header.flags(), header.commandCode(), header.applicationId(), hopByHop, header.endToEnd()),
                avps);
    }

    public DiameterMessage asRetransmission() {
        return new DiameterMessage(header.withFlags(header.flags() | Header.RETRANSMITTED), avps);
    }

    private String reason() {
        return avps.find(BaseAvps.ERROR_MESSAGE, Avp::text).orElse("refused with result " + result());
    }

    private DiameterMessage replacing(AvpType type, String text) {
        return new DiameterMessage(
                header, new Avps(transform(avps.all(), avp -> type.matches(avp) ? type.of(text) : avp)));
    }

    private Avps copy(AvpType type) {
        return new Avps(avps.each(type, avp -> avp));
    }
}
