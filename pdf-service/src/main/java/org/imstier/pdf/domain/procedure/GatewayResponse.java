package org.imstier.pdf.domain.procedure;

import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.pdf.domain.rules.RuleUpdate;
import org.imstier.pdf.domain.session.BearerAuthorization;
import org.imstier.policy.operator.DefaultBearer;
import org.jspecify.annotations.Nullable;

/**
 * What the PDF decides in its answer to a {@link GatewayRequest}.
 *
 * @param networkBearers whether the network may ask for bearers; null where that stays as it is
 * @param triggersFor set when the gateway is to be told which events to report, since those differ by access
 * @param rules those that the session begins with
 * @param decision that of the context which the request was about, if it carries calls
 */
public record GatewayResponse(
        @Nullable Boolean networkBearers,
        @Nullable AccessNetwork triggersFor,
        DefaultBearer defaultBearer,
        RuleUpdate rules,
        @Nullable BearerAuthorization decision) {
    static final GatewayResponse EMPTY = new GatewayResponse(null, null, DefaultBearer.UNKNOWN, RuleUpdate.NONE, null);

    GatewayResponse with(BearerAuthorization given) {
        return new GatewayResponse(networkBearers, triggersFor, defaultBearer, rules, given);
    }
}
