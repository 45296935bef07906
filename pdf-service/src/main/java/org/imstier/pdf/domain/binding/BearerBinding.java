package org.imstier.pdf.domain.binding;

import static com.google.common.collect.Iterables.tryFind;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.imstier.common.id.FlowId;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.af.BearerStatus;
import org.imstier.pdf.domain.session.BearerContext;
import org.imstier.pdf.domain.session.BindingMethod;
import org.imstier.pdf.domain.session.BoundCall;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.token.TokenId;

/**
 * Binding by address (TS 29.213 5): puts each flow for which the UE has presented no token on the context whose TFT
 * claims it, or else on the one that the network asks for.
 */
public final class BearerBinding {

    private final GatewaySession gateway;
    private final List<BearerContext> contexts;
    private final Map<BearerIdentifier, Map<TokenId, List<FlowId>>> placed = new HashMap<>();

    private BearerBinding(GatewaySession gateway) {
        this.gateway = gateway;
        this.contexts = new ArrayList<>(gateway.contexts());
    }

    /** The gateway session's contexts, with the flows of the AF {@code sessions} at its addresses on them. */
    public static List<BearerContext> of(GatewaySession gateway, List<AfSession> sessions) {
        if (!gateway.ipCan().networkBearers()
                && Iterables.all(
                        gateway.contexts(), context -> context.binding().isTokens())) {
            return gateway.contexts();
        }
        BearerBinding binder = new BearerBinding(gateway);
        for (AfSession session : sessions) {
            if (!session.isAborted()) {
                binder.place(session);
            }
        }
        binder.contexts.replaceAll(binder::filled);
        return binder.contexts;
    }

    private void place(AfSession session) {
        List<FlowId> presented = new ArrayList<>();
        for (BearerContext context : contexts) {
            if (context.binding().isTokens()) {
                presented.addAll(context.flowsOf(session));
            }
        }
        session.flows().forEach((id, flow) -> {
            // A rule without a filter would match every packet, and one with another UE's address none.
            if (!presented.contains(id)
                    && !flow.filters().isEmpty()
                    && flow.fits(gateway.addresses())
                    && session.bearers().stateOf(id) != BearerStatus.State.RELEASED) {
                tryFind(contexts, context -> context.binding().claims(flow))
                        .toJavaUtil()
                        .or(() -> networkContext(session, id, flow.qos()))
                        .ifPresent(context -> placed.computeIfAbsent(context.bearer(), bearer -> new LinkedHashMap<>())
                                .computeIfAbsent(session.tokenId(), call -> new ArrayList<>())
                                .add(id));
            }
        });
    }

    private Optional<BearerContext> networkContext(AfSession session, FlowId flow, AuthorizedQos qos) {
        if (!gateway.ipCan().networkBearers() || gateway.ipCan().carriesByDefault(qos)) {
            return Optional.empty();
        }
        BindingMethod binding = new BindingMethod(
                new BindingMethod.Kind(
                        qos.qci(), qos.arp(), session.groupOf(flow).orElse(null)),
                List.of());
        return tryFind(
                        contexts,
                        context -> context.binding().equals(binding) && context.state() != BearerContext.State.REVOKED)
                .toJavaUtil()
                .or(() -> {
                    BearerContext added = BearerContext.empty(
                            BearerIdentifier.networkRequested(gateway.version() + 1, contexts.size()), binding);
                    contexts.add(added);
                    return Optional.of(added);
                });
    }

    private BearerContext filled(BearerContext context) {
        if (context.binding().isTokens()) {
            return context;
        }
        List<BoundCall> calls = new ArrayList<>();
        placed.getOrDefault(context.bearer(), Map.of()).forEach((call, flows) -> calls.add(new BoundCall(call, flows)));
        return context.withCalls(calls);
    }
}
