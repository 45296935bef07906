package org.imstier.diameter.gx;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.Optional;
import org.imstier.common.id.Apn;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.policy.token.TokenId;

/**
 * A Credit-Control-Request about a group's common context: see docs/reference/wire-extensions.md. It names the Gx
 * sessions of the members that have joined, and its answer is the one decision over them all.
 */
public record GroupRequest(SessionId session, TokenId group, Apn apn, List<SessionId> members) {
    /** The answer has every member's rules, and must fit in a message. */
    public static final int MAX_MEMBERS = 250;

    public GroupRequest {
        members = List.copyOf(members);
    }

    /** Empty for a request about a UE. */
    public static Optional<GroupRequest> read(DiameterMessage request) {
        Avps avps = request.avps();
        return avps.find(GxAvps.GROUP_CONTEXT, context -> {
            Avps parts = context.group();
            List<SessionId> members = parts.each(GxAvps.MEMBER_SESSION, avp -> new SessionId(avp.text()));
            checkArgument(members.size() <= MAX_MEMBERS, "it has more than %s members", MAX_MEMBERS);
            return new GroupRequest(
                    request.sessionId(),
                    parts.required(GxAvps.GROUP_ID, avp -> new TokenId(avp.unsigned64())),
                    avps.required(UeIdentification.CALLED_STATION_ID, avp -> new Apn(avp.name())),
                    members);
        });
    }

    /** The name under which the group is pinned. */
    public PublicIdentity alias() {
        return new PublicIdentity("sip:" + group + "@group.invalid");
    }

    public DiameterMessage toMessage(Origin gateway, CreditControlRequest.Type type, long number) {
        DiameterMessage plain = new CreditControlRequest(
                        session, type, number, new UeIdentification(null, null, null, alias()), apn, null)
                .toMessage(gateway);
        Avps context = Avps.of(GxAvps.GROUP_ID.ofUnsigned64(group.value()))
                .withEach(members, member -> GxAvps.MEMBER_SESSION.of(member.value()));
        return new DiameterMessage(plain.header(), plain.avps().with(GxAvps.GROUP_CONTEXT.of(context)));
    }
}
