package org.imstier.pdf.subscriber;

import java.util.Map;
import org.imstier.common.data.Octets;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.FlowAuthorizer;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.policy.token.TokenId;
import org.jspecify.annotations.Nullable;

/**
 * One call, as its application function described it.
 *
 * @param address null if the AF has not said whose call it is
 */
public record AfSession(
        SessionId id,
        Origin af,
        @Nullable UeAddress address,
        TokenId tokenId,
        Octets token,
        ServiceInformation service) {
    private static final int MAX_FLOWS = 256;

    public static AfSession open(SessionId id, Origin af, @Nullable UeAddress address, AuthorizationToken token) {
        return new AfSession(id, af, address, token.id(), token.octets(), ServiceInformation.NONE);
    }

    public AfSession updatedBy(ServiceInformation update) {
        ServiceInformation merged = service.updatedBy(update);
        int size = merged.components().stream()
                .mapToInt(component -> Math.max(1, component.flows().size()))
                .sum();
        if (size > MAX_FLOWS) {
            throw new DiameterException(
                    Result.INVALID_SERVICE_INFORMATION, "a session has at most " + MAX_FLOWS + " flows");
        }
        return new AfSession(id, af, address, tokenId, token, merged);
    }

    Map<FlowId, AuthorizedFlow> flows() {
        return FlowAuthorizer.authorize(service);
    }

    /** Leaves the token out: whoever holds it can present it. */
    @Override
    public String toString() {
        return "AfSession " + id;
    }
}
