package org.imstier.diameter.af;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.common.Enumerated;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.ServiceInformation;
import org.jspecify.annotations.Nullable;

/** AA-Request (TS 29.209 6.3.1): opens an AF session or updates its media. On Gq too, it names the UE. */
public record AaRequest(SessionId session, UeIdentification ue, ServiceInformation service, Standing standing) {
    private static final AvpType AF_APPLICATION_IDENTIFIER = AvpType.threeGpp("AF-Application-Identifier", 504);
    private static final AvpType AF_CHARGING_IDENTIFIER = AvpType.threeGpp("AF-Charging-Identifier", 505);
    private static final Enumerated<Boolean> SEVERAL_DIALOGUES =
            new Enumerated<>(AvpType.threeGpp("SIP-Forking-Indication", 523), List.of(false, true));
    private static final Enumerated<Boolean> PRELIMINARY =
            new Enumerated<>(AvpType.threeGpp("Service-Info-Status", 527), List.of(false, true));
    private static final Enumerated<Boolean> UPDATE =
            new Enumerated<>(AvpType.threeGpp("Rx-Request-Type", 533).withoutMBit(), List.of(false, true));
    private static final AvpType REMOTE_PARTY = AvpType.ours("Remote-Party", 7);
    private static final String IMS_SERVICES = "IMS Services";

    /** How the service information relates to what was sent before. */
    public enum Standing {
        /** The service information is the session's media from now on. */
        FINAL,
        /** The service information is that of one early dialog, and all stay authorized (TS 29.209 A.1). */
        FORKED,
        /** The service information is an offer, which the server only checks (TS 29.214 5.3.25). */
        PRELIMINARY
    }

    public static AaRequest read(DiameterMessage request) {
        Avps avps = request.avps();
        Standing standing = Standing.FINAL;
        if (requireNonNullElse(PRELIMINARY.optional(avps), false)) {
            standing = Standing.PRELIMINARY;
        } else if (requireNonNullElse(SEVERAL_DIALOGUES.optional(avps), false)) {
            standing = Standing.FORKED;
        }
        return new AaRequest(request.sessionId(), ueOf(request), MediaAvps.read(avps), standing);
    }

    /** Reads the UE alone, which is all that an agent needs. A standard AF names it only in its flow descriptions. */
    public static UeIdentification ueOf(DiameterMessage request) {
        UeIdentification named = UeIdentification.read(request.avps());
        if (named.address() != null) {
            return named;
        }
        return named.at(MediaAvps.read(request.avps()).ueAddress().stream().toList());
    }

    public static List<PublicIdentity> remotePartyOf(DiameterMessage request) {
        List<PublicIdentity> parties = new ArrayList<>();
        for (String uri : request.avps().each(REMOTE_PARTY, Avp::name)) {
            PublicIdentity.tryParse(uri).ifPresent(parties::add);
        }
        return parties;
    }

    /** Whether its Rx-Request-Type says that the session is open already. */
    public static boolean isUpdate(DiameterMessage request) {
        return request.avps().find(UPDATE.type(), avp -> avp.unsigned32() == 1).orElse(false);
    }

    /**
     * The first request of a session. Only it can subscribe to events (TS 29.214 5.3.13).
     *
     * @param chargingId the call's IMS charging identifier
     * @param remoteParty who the call is with, which on Gq decides whether it is a group's
     */
    public DiameterMessage toInitialMessage(
            AfRoute route, @Nullable String chargingId, List<PublicIdentity> remoteParty) {
        return toMessage(
                route,
                false,
                Avps.NONE
                        .with(chargingId, AF_CHARGING_IDENTIFIER::of)
                        .with(BearerReport.subscription(route.via()))
                        .withEach(
                                route.via() == AfInterface.GQ ? remoteParty : List.<PublicIdentity>of(),
                                party -> REMOTE_PARTY.of(party.uri())));
    }

    public DiameterMessage toUpdateMessage(AfRoute route) {
        return toMessage(route, true, Avps.NONE);
    }

    private DiameterMessage toMessage(AfRoute route, boolean update, Avps more) {
        Avps media = switch (route.via()) {
            case GQ -> MediaAvps.write(service, filter -> true);
            // A PCRF may refuse a filter that lacks its destination port (TS 29.214 5.3.8).
            case RX ->
                Avps.of(AF_APPLICATION_IDENTIFIER.of(IMS_SERVICES))
                        .with(MediaAvps.write(service, FlowDescription::isComplete))
                        .with(UPDATE.of(update));
        };
        Avps marks = switch (standing) {
            case FINAL -> Avps.NONE;
            case FORKED -> Avps.of(SEVERAL_DIALOGUES.of(true));
            case PRELIMINARY -> Avps.of(PRELIMINARY.of(true));
        };
        return route.request(
                route.via().aa(), session, media.with(marks).with(more).with(ue.toAvps()));
    }
}
