package org.imstier.pdf.subscriber;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.gx.BearerId;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.binding.RejectionCode;
import org.imstier.policy.token.TokenId;

/** Puts the flows that a UE presents on one of its contexts (TS 29.207 5.2.1.1). It binds all of them or none. */
final class Binder {
    private final List<AfSession> sessions;
    private final GatewaySession gateway;

    private Binder(List<AfSession> sessions, GatewaySession gateway) {
        this.sessions = sessions;
        this.gateway = gateway;
    }

    /** @throws BindingRejectedException if a call or a flow is not this UE's to bind, or not on this context */
    static Subscriber bind(
            Subscriber subscriber, SessionId id, BearerId bearer, BindingMode mode, List<BoundCall> presented) {
        Subscriber bound = subscriber.changing(
                id, gateway -> new Binder(subscriber.afSessions(), gateway).bind(bearer, mode, presented));
        if (!Bundling.isRespected(bound)) {
            throw new BindingRejectedException(
                    RejectionCode.INVALID_BUNDLING, "the AF's Flow-Grouping does not let these flows share a context");
        }
        return bound;
    }

    private GatewaySession bind(BearerId bearer, BindingMode mode, List<BoundCall> presented) {
        Context target = gateway.context(bearer).orElseThrow();
        if (target.state() == Context.State.REVOKED) {
            throw noSession("the context has been revoked");
        }
        if (target.basis().isNetwork()) {
            throw new BindingRejectedException(
                    RejectionCode.BINDING_INFORMATION_NOT_ALLOWED,
                    "the network has asked for this context, and decides what is on it");
        }
        presented.forEach(this::check);
        List<BoundCall> named = joined(presented);
        return gateway.mapContexts(context -> context.bearer().equals(bearer)
                ? context.describedAs(null, Basis.TOKENS).withCalls(arriving(context, mode, named))
                : context.withCalls(leaving(context, named)));
    }

    /** Another UE's token looks like an unknown one, so the refusal does not tell whether that call exists. */
    private void check(BoundCall presented) {
        Set<FlowId> flows = session(presented.call()).flows().keySet();
        if (flows.isEmpty()) {
            throw noSession("the call of token " + presented.call() + " has no media");
        }
        for (FlowId flow : presented.flows()) {
            if (!flows.contains(flow)) {
                throw noSession("the call of token " + presented.call() + " has no flow " + flow);
            }
        }
    }

    /** A token that is presented twice in one request binds the flows of both. */
    private static List<BoundCall> joined(List<BoundCall> presented) {
        Map<TokenId, BoundCall> byCall = new LinkedHashMap<>();
        presented.forEach(call -> byCall.merge(call.call(), call, Binder::union));
        return List.copyOf(byCall.values());
    }

    private static BoundCall union(BoundCall first, BoundCall second) {
        boolean all = first.flows().isEmpty() || second.flows().isEmpty();
        Stream<FlowId> flows = all ? Stream.empty() : Stream.concat(first.flows().stream(), second.flows().stream());
        return new BoundCall(first.call(), flows.distinct().toList());
    }

    private static List<BoundCall> arriving(Context context, BindingMode mode, List<BoundCall> named) {
        List<BoundCall> calls = mode == BindingMode.ADD ? context.calls() : List.of();
        for (BoundCall call : named) {
            calls = Lists.put(calls, call, BoundCall::call);
        }
        return calls;
    }

    /** A flow rides one context, or its rate would be granted twice. */
    private List<BoundCall> leaving(Context context, List<BoundCall> named) {
        return context.calls().stream()
                .flatMap(call -> Lists.find(named, moved -> moved.call().equals(call.call()))
                        .map(moved -> remainder(call, moved))
                        .orElse(Optional.of(call))
                        .stream())
                .toList();
    }

    private Optional<BoundCall> remainder(BoundCall call, BoundCall moved) {
        return call.narrowedTo(
                Lists.without(List.copyOf(session(call.call()).flows().keySet()), moved::covers));
    }

    private AfSession session(TokenId call) {
        return Lists.find(sessions, session -> session.tokenId().equals(call))
                // A member may have joined its group's context with another address than it signals from.
                .filter(session -> !session.allowance().isRevoked())
                .filter(session -> session.address() == null
                        || session.terms().group() != null
                        || session.addresses().stream()
                                .anyMatch(address -> gateway.isAt(
                                        address, session.terms().subject().apn())))
                .orElseThrow(() -> noSession("token " + call + " belongs to no current call of " + gateway.address()));
    }

    private static BindingRejectedException noSession(String reason) {
        return new BindingRejectedException(RejectionCode.NO_CORRESPONDING_SESSION, reason);
    }
}
