package org.imstier.diameter.gx;

import java.util.stream.Stream;
import org.imstier.common.id.Apn;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.UeIdentification;
import org.jspecify.annotations.Nullable;

/** Credit-Control-Request (TS 29.212 5.6.2): a gateway opens, updates or ends the session of one UE address. */
public record CreditControlRequest(
        SessionId session,
        Type type,
        long number,
        UeIdentification ue,
        @Nullable Apn apn,
        @Nullable BearerEvent event,
        SessionReport report) {

    /** CC-Request-Type (RFC 4006 8.3). */
    public enum Type {
        INITIAL(1),
        UPDATE(2),
        TERMINATION(3);

        private final int value;

        Type(int value) {
            this.value = value;
        }

        private static Type read(Avp avp) {
            return Stream.of(values())
                    .filter(type -> type.value == avp.unsigned32())
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("Gx uses only 1, 2 and 3"));
        }
    }

    public CreditControlRequest(
            SessionId session,
            Type type,
            long number,
            UeIdentification ue,
            @Nullable Apn apn,
            @Nullable BearerEvent event) {
        this(session, type, number, ue, apn, event, SessionReport.NONE);
    }

    public static CreditControlRequest initial(SessionId session, UeIdentification ue, Apn apn, BearerEvent event) {
        return new CreditControlRequest(session, Type.INITIAL, 0, ue, apn, event, SessionReport.ofGgsn(false));
    }

    public CreditControlRequest reporting(SessionReport changed) {
        return new CreditControlRequest(session, type, number, ue, apn, event, changed);
    }

    public static CreditControlRequest update(SessionId session, long number, BearerEvent event) {
        return new CreditControlRequest(session, Type.UPDATE, number, UeIdentification.NONE, null, event);
    }

    public static CreditControlRequest termination(SessionId session, long number) {
        return new CreditControlRequest(session, Type.TERMINATION, number, UeIdentification.NONE, null, null);
    }

    /** Reads the type alone, which is all that an agent needs. */
    public static Type typeOf(DiameterMessage request) {
        return request.avps().required(BaseAvps.CC_REQUEST_TYPE, Type::read);
    }

    public static CreditControlRequest read(DiameterMessage request) {
        Avps avps = request.avps();
        return new CreditControlRequest(
                request.sessionId(),
                typeOf(request),
                avps.required(BaseAvps.CC_REQUEST_NUMBER, Avp::unsigned32),
                UeIdentification.read(avps),
                UeIdentification.scopeOf(avps).apn(),
                BearerEvent.read(avps),
                SessionReport.read(avps));
    }

    public DiameterMessage toMessage(Origin origin) {
        Avps ofType = type == Type.TERMINATION
                ? Avps.of(BaseAvps.TERMINATION_CAUSE.of(BaseAvps.DIAMETER_LOGOUT))
                : report.toAvps();
        Avps body = Avps.of(BaseAvps.CC_REQUEST_TYPE.of(type.value), BaseAvps.CC_REQUEST_NUMBER.of(number))
                .with(ofType)
                .with(ue.toAvps())
                .with(apn, value -> UeIdentification.CALLED_STATION_ID.of(value.name()))
                .with(event == null ? Avps.NONE : event.toAvps());
        return DiameterMessage.request(Command.GX_CREDIT_CONTROL, session, origin, origin.realm(), body);
    }
}
