package org.imstier.pdf.subscriber;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.imstier.common.data.Lists;
import org.imstier.common.data.Octets;
import org.imstier.common.id.FlowId;
import org.imstier.diameter.gx.BearerId;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.token.TokenId;

/**
 * Binding by address (TS 29.213 5): puts each flow for which the UE has presented no token on the context whose TFT
 * claims it, or else on the one that the network asks for.
 */
final class Placement {
    private static final String NETWORK_PREFIX = "nw-";
    private static final Pattern NETWORK_ID = Pattern.compile(NETWORK_PREFIX + "[0-9]+-[0-9]+");

    private final GatewaySession gateway;
    private final List<Context> contexts;
    private final Map<BearerId, Map<TokenId, List<FlowId>>> placed = new HashMap<>();

    private Placement(GatewaySession gateway) {
        this.gateway = gateway;
        this.contexts = new ArrayList<>(gateway.contexts());
    }

    /** @param sessions those that are at the gateway session's addresses */
    static List<Context> of(GatewaySession gateway, List<AfSession> sessions) {
        if (!gateway.ipCan().networkBearers()
                && gateway.contexts().stream()
                        .allMatch(context -> context.basis().isTokens())) {
            return gateway.contexts();
        }
        Placement placement = new Placement(gateway);
        Lists.without(sessions, AfSession::isAborted).forEach(placement::place);
        return placement.contexts.stream().map(placement::filled).toList();
    }

    static boolean isNetworkId(BearerId bearer) {
        return NETWORK_ID.matcher(bearer.value().toUtf8()).matches();
    }

    private void place(AfSession session) {
        List<FlowId> presented = contexts.stream()
                .filter(context -> context.basis().isTokens())
                .flatMap(context -> context.flowsOf(session).stream())
                .toList();
        session.flows().forEach((id, flow) -> {
            // A rule without a filter would match every packet, and one with another UE's address none.
            if (!presented.contains(id)
                    && !flow.filters().isEmpty()
                    && flow.fits(gateway.addresses())
                    && session.bearers().stateOf(id) != Bearers.State.RELEASED) {
                Lists.find(contexts, context -> context.basis().claims(flow))
                        .or(() -> networkContext(session, id, flow.qos()))
                        .ifPresent(context -> placed.computeIfAbsent(context.bearer(), bearer -> new LinkedHashMap<>())
                                .computeIfAbsent(session.tokenId(), call -> new ArrayList<>())
                                .add(id));
            }
        });
    }

    private Optional<Context> networkContext(AfSession session, FlowId flow, AuthorizedQos qos) {
        if (!gateway.ipCan().networkBearers() || gateway.ipCan().carriesByDefault(qos)) {
            return Optional.empty();
        }
        Basis basis = new Basis(
                new Basis.Kind(qos.qci(), qos.arp(), session.groupOf(flow).orElse(null)), List.of());
        return Lists.find(
                        contexts, context -> context.basis().equals(basis) && context.state() != Context.State.REVOKED)
                .or(() -> {
                    // The version of its first decision makes the id one that the session has never had.
                    String id = NETWORK_PREFIX + (gateway.version() + 1) + "-" + contexts.size();
                    Context added = Context.empty(new BearerId(Octets.utf8(id)), basis);
                    contexts.add(added);
                    return Optional.of(added);
                });
    }

    private Context filled(Context context) {
        return context.basis().isTokens()
                ? context
                : context.withCalls(placed.getOrDefault(context.bearer(), Map.of()).entrySet().stream()
                        .map(call -> new BoundCall(call.getKey(), call.getValue()))
                        .toList());
    }
}
