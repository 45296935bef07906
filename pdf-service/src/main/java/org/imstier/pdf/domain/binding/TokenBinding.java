package org.imstier.pdf.domain.binding;

import static com.google.common.collect.Iterables.tryFind;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.session.BearerContext;
import org.imstier.pdf.domain.session.BindingMethod;
import org.imstier.pdf.domain.session.BoundCall;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.binding.RejectionCode;
import org.imstier.policy.token.TokenId;

/** Puts the flows that a UE presents on one of its contexts (TS 29.207 5.2.1.1). It binds all of them or none. */
public record TokenBinding(List<AfSession> sessions, GatewaySession gateway) {

    /** @throws BindingRejectedException if a call or a flow is not this UE's to bind, or not on this context */
    public static Subscriber bind(
            Subscriber subscriber, SessionId id, BearerIdentifier bearer, BindingMode mode, List<BoundCall> presented) {
        Subscriber bound = subscriber.changeGatewaySession(
                id, gateway -> new TokenBinding(subscriber.afSessions(), gateway).bind(bearer, mode, presented));
        if (!FlowGroupingCheck.isRespected(bound)) {
            throw new BindingRejectedException(
                    RejectionCode.INVALID_BUNDLING, "the AF's Flow-Grouping does not let these flows share a context");
        }
        return bound;
    }

    private GatewaySession bind(BearerIdentifier bearer, BindingMode mode, List<BoundCall> presented) {
        BearerContext target = gateway.context(bearer).orElseThrow();
        if (target.state() == BearerContext.State.REVOKED) {
            throw noSession("the context has been revoked");
        }
        if (target.binding().isNetwork()) {
            throw new BindingRejectedException(
                    RejectionCode.BINDING_INFORMATION_NOT_ALLOWED,
                    "the network has asked for this context, and decides what is on it");
        }
        presented.forEach(this::check);
        List<BoundCall> named = joined(presented);
        return gateway.mapContexts(context -> context.bearer().equals(bearer)
                ? context.describedAs(null, BindingMethod.TOKENS).withCalls(arriving(context, mode, named))
                : context.withCalls(leaving(context, named)));
    }

    /**
     * Checks that a call and its flows exist. Another UE's token looks like an unknown one, so the refusal does not
     * tell whether that call exists.
     */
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
        presented.forEach(call -> byCall.merge(call.call(), call, TokenBinding::union));
        return List.copyOf(byCall.values());
    }

    private static BoundCall union(BoundCall first, BoundCall second) {
        boolean all = first.flows().isEmpty() || second.flows().isEmpty();
        Stream<FlowId> flows = all ? Stream.empty() : Stream.concat(first.flows().stream(), second.flows().stream());
        return new BoundCall(first.call(), flows.distinct().toList());
    }

    private static List<BoundCall> arriving(BearerContext context, BindingMode mode, List<BoundCall> named) {
        List<BoundCall> calls = mode == BindingMode.ADD ? context.calls() : List.of();
        for (BoundCall call : named) {
            calls = Lists.put(calls, call, BoundCall::call);
        }
        return calls;
    }

    /** Takes the named flows off another context. A flow is on only one, or its rate would be granted twice. */
    private List<BoundCall> leaving(BearerContext context, List<BoundCall> named) {
        return context.calls().stream()
                .flatMap(call -> tryFind(named, moved -> moved.call().equals(call.call()))
                        .toJavaUtil()
                        .map(moved -> remainder(call, moved))
                        .orElse(Optional.of(call))
                        .stream())
                .toList();
    }

    private Optional<BoundCall> remainder(BoundCall call, BoundCall moved) {
        return call.narrowedTo(session(call.call()).flows().keySet().stream()
                .filter(flow -> !moved.covers(flow))
                .toList());
    }

    private AfSession session(TokenId call) {
        return tryFind(sessions, session -> session.tokenId().equals(call))
                .toJavaUtil()
                // A member may have joined its group's context with another address than it signals from.
                .filter(session -> !session.granted().isRevoked())
                .filter(session -> session.address() == null
                        || session.attributes().group() != null
                        || session.addresses().stream()
                                .anyMatch(address -> gateway.isAt(
                                        address, session.attributes().subject().apn())))
                .orElseThrow(() -> noSession("token " + call + " belongs to no current call of " + gateway.address()));
    }

    private static BindingRejectedException noSession(String reason) {
        return new BindingRejectedException(RejectionCode.NO_CORRESPONDING_SESSION, reason);
    }
}
