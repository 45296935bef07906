package org.imstier.pdf.subscriber;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.imstier.common.data.Lists;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerId;
import org.jspecify.annotations.Nullable;

/**
 * One address of a UE at one gateway, and its contexts.
 *
 * @param version the highest of its decisions' versions. One counter serves all contexts, so that a late decision for a
 *     context cannot pass for a new one of its successor.
 */
public record GatewaySession(
        SessionId id,
        Origin gateway,
        UeAddress address,
        @Nullable Apn apn,
        long version,
        List<Context> contexts) {
    /** A UE has no more NSAPIs than this. */
    private static final int MAX_CONTEXTS = 16;

    public GatewaySession {
        contexts = List.copyOf(contexts);
    }

    public static GatewaySession open(SessionId id, Origin gateway, UeAddress address, @Nullable Apn apn) {
        return new GatewaySession(id, gateway, address, apn, 0, List.of());
    }

    public Optional<Context> context(BearerId bearer) {
        return Lists.find(contexts, context -> context.bearer().equals(bearer));
    }

    /** Adds a context unless it is known. One that had its NSAPI is gone, whether or not the gateway said so. */
    GatewaySession including(BearerId bearer, @Nullable Nsapi nsapi) {
        if (context(bearer).isPresent()) {
            return this;
        }
        List<Context> others = Lists.without(contexts, context -> nsapi != null && nsapi.equals(context.nsapi()));
        if (others.size() >= MAX_CONTEXTS) {
            throw new DiameterException(
                    Result.BEARER_NOT_AUTHORIZED, "a session has at most " + MAX_CONTEXTS + " bearers");
        }
        return withContexts(Lists.put(others, Context.bestEffort(bearer, nsapi), Context::bearer));
    }

    GatewaySession without(BearerId bearer) {
        return withContexts(Lists.without(contexts, context -> context.bearer().equals(bearer)));
    }

    GatewaySession mapContexts(UnaryOperator<Context> change) {
        return withContexts(contexts.stream().map(change).toList());
    }

    GatewaySession reconciled(List<AfSession> sessions, Instant now, Duration revocationDelay) {
        List<Context> reconciled = contexts.stream()
                .map(context -> context.reconciled(sessions, version + 1, now, revocationDelay))
                .toList();
        boolean decided =
                reconciled.stream().anyMatch(context -> context.decision().version() > version);
        return new GatewaySession(id, gateway, address, apn, decided ? version + 1 : version, reconciled);
    }

    /** The next decision that the gateway lacks. */
    public Optional<BearerDecision> undelivered() {
        return Lists.find(contexts, Context::awaitsDelivery).map(Context::toBearerDecision);
    }

    private GatewaySession withContexts(List<Context> changed) {
        return new GatewaySession(id, gateway, address, apn, version, changed);
    }
}
