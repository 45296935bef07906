package org.imstier.gateway.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.policy.binding.BindingInformation;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.binding.RejectionCode;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.policy.token.TokenId;
import org.jspecify.annotations.Nullable;

/** Finds the tokens in a request, and turns away those that no PDF needs to be asked about. */
public record TokenPrecheck(Set<DiameterIdentity> allowedPdfs) {

    /** @throws BindingRejectedException if a token is malformed, lacks flows, or names a PDF that is not allowed */
    public PresentedTokens precheck(RequestedContext request) {
        TrafficFlowTemplate tft = request.tft();
        List<BindingInformation> bindings = new ArrayList<>();
        for (TokenParameter parameter : tft == null ? List.<TokenParameter>of() : tft.tokens()) {
            if (parameter.flows().isEmpty()) {
                throw new BindingRejectedException(
                        RejectionCode.MISSING_BINDING_INFORMATION, "a token in the TFT has no flow identifier");
            }
            bindings.add(new BindingInformation(parameter.token(), parameter.flows()));
        }
        request.options().tokens().forEach(token -> bindings.add(new BindingInformation(token, List.of())));
        List<AuthorizationToken> tokens = bindings.stream()
                .map(binding -> AuthorizationToken.decode(binding.token()))
                .toList();
        tokens.forEach(this::checkIssuer);

        boolean replaces = tft != null
                && (tft.operation() == TftOperation.CREATE_NEW_TFT
                        || tft.operation() == TftOperation.DELETE_EXISTING_TFT);
        return new PresentedTokens(
                replaces ? BindingMode.REPLACE : BindingMode.ADD, List.copyOf(bindings), groupOf(tokens));
    }

    /** Refuses tokens on a primary context, whose revocation would take the UE's signalling down too. */
    public static void refuseOnPrimary(PresentedTokens tokens) {
        if (!tokens.isEmpty()) {
            throw new BindingRejectedException(
                    RejectionCode.BINDING_INFORMATION_NOT_ALLOWED, "a token belongs on a secondary context");
        }
    }

    private static @Nullable TokenId groupOf(List<AuthorizationToken> tokens) {
        List<TokenId> ids =
                tokens.stream().map(AuthorizationToken::id).distinct().toList();
        TokenId group = ids.stream().filter(TokenId::isGroup).findFirst().orElse(null);
        if (group != null && ids.size() > 1) {
            throw new BindingRejectedException(
                    RejectionCode.INVALID_BUNDLING, "a group's token shares a context with no other");
        }
        return group;
    }

    private void checkIssuer(AuthorizationToken token) {
        if (!allowedPdfs.contains(token.pdf())) {
            throw new BindingRejectedException(
                    RejectionCode.INVALID_BINDING_INFORMATION,
                    "the token names " + token.pdf() + ", which is not in tier.gateway.allowed-pdfs");
        }
    }
}
