package org.imstier.gateway.control;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.SessionId;
import org.imstier.common.monitor.Logs;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.CommonId;
import org.imstier.gateway.context.ControlTunnel;
import org.imstier.gateway.context.Membership;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.context.SharedTunnel;
import org.imstier.gateway.policy.GroupDecisions;
import org.imstier.gateway.policy.PresentedTokens;
import org.imstier.gateway.policy.QosLimits;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.path.PathSettings;
import org.imstier.gtp.tunnel.GsnEnds;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.binding.RejectionCode;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes members into common contexts, and keeps the QoS of shared tunnels in step with their groups' decisions. */
record MemberAdmission(
        PdnConnections connections,
        CommonContexts commons,
        GroupDecisions groups,
        SgsnNotifier notifier,
        PathSettings paths) {
    private static final Logger log = LoggerFactory.getLogger(MemberAdmission.class);

    /**
     * Makes a context that has been limited to its own decision a member, and has {@code store} store it. If anything
     * fails, it is a member no more.
     */
    <T> CompletableFuture<T> admit(
            PdpContext context,
            JoinRequest joining,
            SessionId session,
            AccessPoint accessPoint,
            Function<PdpContext, CompletableFuture<T>> store) {
        CommonId common = joining.common();
        // A configured peer can share a tunnel even where its request does not show that.
        boolean knowsExtension = joining.byCommonType()
                || paths.extensionPeers().stream()
                        .anyMatch(peers -> peers.contains(context.sgsn().address()));
        SharedTunnel shared = commons.enter(
                common,
                context.teid(),
                session,
                accessPoint.sharesTunnels() && knowsExtension ? newTunnel(context) : null);
        PdpContext member = context.with(new Membership(common, joining.address(), shared, joining.control()));
        CompletableFuture<PdpContext> confirmed = common.group() == null
                ? completedFuture(shared == null ? member : member.withQos(shared.qos()))
                : groups.confirm(common)
                        .thenApply(decision -> shared == null
                                ? member
                                : member.withQos(QosLimits.follow(member.qos(), decision.qos())));
        return Futures.onFailure(confirmed.thenCompose(store), failure -> commons.leave(common, context.teid()));
    }

    /**
     * @throws GtpException or {@link BindingRejectedException} if the request would change what the members have in
     *     common
     */
    static void checkUpdate(
            PdpContext before, Membership membership, RequestedContext request, PresentedTokens tokens) {
        if (!tokens.isEmpty()
                && (tokens.group() == null
                        || !tokens.group().equals(membership.common().group()))) {
            throw new BindingRejectedException(
                    RejectionCode.BINDING_INFORMATION_NOT_ALLOWED,
                    "a member cannot change its common context; it leaves, and joins another");
        }
        // Asking for more than the decision is how a UE presents its token again.
        boolean changesQos = tokens.isEmpty() && !QosLimits.isSameService(before.qos(), request.qos());
        if (membership.shared() != null && changesQos) {
            throw new GtpException(Cause.SERVICE_NOT_SUPPORTED, "a member cannot change the QoS of a shared tunnel");
        }
    }

    /** The member after an Update. One that has moved to another SGSN joins the shared tunnel to that SGSN. */
    PdpContext updated(PdpContext before, Membership membership, PdpContext changed, GsnEnds ends, SessionId session) {
        SharedTunnel shared = membership.shared();
        PdpContext member = shared == null ? changed : changed.withQos(before.qos());
        if (shared != null && !shared.sgsn().address().equals(member.sgsn().address())) {
            shared = commons.enter(membership.common(), member.teid(), session, newTunnel(member));
        }
        ControlTunnel control = membership.control();
        return member.with(new Membership(
                membership.common(),
                membership.address(),
                shared,
                control == null
                        ? null
                        : new ControlTunnel(
                                control.gateway(), ends.control(control.sgsn().teid()))));
    }

    /** Tells the SGSN of each member whose shared tunnel the group's latest decision has changed. */
    void onGroupDecision(CommonId common) {
        for (CommonContexts.Member member : commons.membersOf(common)) {
            connections
                    .byDataTeid(member.context())
                    .filter(connection ->
                            outdated(connection, member.context(), common).isPresent())
                    .ifPresent(connection -> updateQos(connection, member.context(), common));
        }
    }

    private void updateQos(PdnConnection connection, Teid member, CommonId common) {
        CompletableFuture<Void> updated = connections.inMailbox(
                connection.teid(),
                current -> outdated(current, member, common)
                        .map(context -> notifier.updating(context, () -> connections.save(current.with(context))))
                        .orElseGet(Futures::done));
        Futures.detach(
                updated,
                failure -> Logs.about(connection, log.atInfo())
                        .log("Its shared tunnel was not updated: {}", Futures.describe(failure)));
    }

    /** The member with its group's new QoS; empty if it has that already, or is about to be revoked. */
    private Optional<PdpContext> outdated(PdnConnection connection, Teid member, CommonId common) {
        return connection
                .context(member)
                .filter(context -> context.shared().isPresent()
                        && context.decision() != null
                        && !context.decision().rules().isEmpty())
                .flatMap(context -> groups.latest(common)
                        .filter(decision -> !decision.rules().isEmpty())
                        .map(decision -> context.withQos(QosLimits.follow(context.qos(), decision.qos())))
                        .filter(followed -> !followed.equals(context)));
    }

    private SharedTunnel newTunnel(PdpContext first) {
        return new SharedTunnel(connections.unusedTeid(), first.sgsn(), first.qos());
    }
}
