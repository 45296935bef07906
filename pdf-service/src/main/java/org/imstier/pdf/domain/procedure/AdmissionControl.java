package org.imstier.pdf.domain.procedure;

import static com.google.common.collect.Lists.reverse;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.id.AddressScope;
import org.imstier.common.id.Apn;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.domain.RefusalException;
import org.imstier.pdf.domain.RefusalException.Reason;
import org.imstier.pdf.domain.UeNames;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.af.AfSessionAttributes;
import org.imstier.pdf.domain.af.CallGroup;
import org.imstier.pdf.domain.af.GrantedQos;
import org.imstier.pdf.domain.af.GroupCall;
import org.imstier.pdf.domain.binding.FlowGroupingCheck;
import org.imstier.pdf.domain.binding.TokenAuthority;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.operator.NotAuthorizedException;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.operator.Profile;
import org.imstier.policy.operator.Subject;
import org.imstier.policy.token.TokenId;
import org.jspecify.annotations.Nullable;

/**
 * Judges an AF's request by the operator's policy, and applies it to the subscriber.
 *
 * @param preferredApn the APN that an AF means, if it does not say and the UE has its address on several
 */
public record AdmissionControl(Supplier<OperatorPolicy> policy, Apn preferredApn, TokenAuthority tokens) {

    /** @throws RefusalException or {@link NotAuthorizedException} to refuse it */
    public Subscriber admit(Subscriber subscriber, AfRequest request) {
        AfSession known = subscriber.afSession(request.id()).orElseGet(() -> open(subscriber, request));
        AfSession current =
                request.options().emergency() ? known.with(known.attributes().asEmergency()) : known;
        if (current.kind() != request.via()) {
            throw openedElsewhere(request.id());
        }
        if (current.granted().isRevoked()) {
            throw new NotAuthorizedException("the session's token has been revoked");
        }
        Optional<GatewaySession> gateway = subscriber.gatewaySessionOf(current);
        if (!request.via().takesTokens() && gateway.isEmpty()) {
            throw new RefusalException(
                    Reason.NO_GATEWAY_SESSION,
                    "no gateway session has " + current.address()
                            + new AddressScope(current.attributes().subject().apn(), null));
        }
        if (current.isAborted()) {
            throw new NotAuthorizedException(
                    "the session has lost its last bearer and is aborted; end it and open another");
        }
        Profile profile = policy.get()
                .profileOf(gateway.map(GatewaySession::subject)
                        .orElse(current.attributes().subject()));
        boolean emergency =
                current.attributes().emergency() || profile.emergency().always();

        ServiceInformation update = current.provisional()
                .completing(request.service().orientedBy(subscriber.addressesOf(current)), current.service());
        AfSession changed = changed(current, request, update, profile, emergency);
        Subscriber admitted = subscriber.with(changed);
        if (!emergency) {
            checkLimits(subscriber, admitted, profile.limits());
        }
        if (!FlowGroupingCheck.isRespected(admitted)) {
            throw new RefusalException(
                    Reason.INVALID_SERVICE_INFORMATION,
                    "the Flow-Grouping would part flows that already share a context");
        }
        return request.effect() == AfRequest.Effect.NONE
                ? subscriber.with(current.with(current.provisional().offering(update))
                        .with(current.bearers()
                                .renewedBy(
                                        request.options().subscriptions(),
                                        ServiceInformation.NONE,
                                        current.flows().keySet())))
                : admitted;
    }

    public static RefusalException openedElsewhere(SessionId id) {
        return new RefusalException(Reason.REJECTED, "session " + id + " was opened on another interface");
    }

    private AfSession open(Subscriber subscriber, AfRequest request) {
        UeNames ue = request.ue();
        Apn named = request.options().apn();
        List<UeAddress> addresses = ue.addresses();
        // The families may be on different connections, and the one that counts is the media's.
        boolean firstFits = addresses.size() < 2
                || request.service().descriptions().stream().allMatch(filter -> filter.fits(addresses.subList(0, 1)));
        for (UeAddress address : firstFits ? addresses : reverse(addresses)) {
            Optional<GatewaySession> gateway = subscriber
                    .gatewaySessionAt(address, requireNonNullElse(named, preferredApn))
                    .or(() -> subscriber.gatewaySessionAt(address, named));
            if (gateway.isPresent()) {
                return open(request, address, gateway.get().subject());
            }
        }
        return open(request, Iterables.getFirst(addresses, null), new Subject(named, ue.imsi(), ue.msisdn()));
    }

    private AfSession open(AfRequest request, @Nullable UeAddress address, Subject subject) {
        UeNames ue = request.ue();
        GroupCall groupCall = request.group() == null ? null : membership(request.group(), ue.identity());
        TokenId call = tokens.newIndividualId();
        Octets token = tokens.sign(groupCall == null ? call : groupCall.group()).octets();
        UeAddress second = Iterables.find(ue.addresses(), other -> !other.equals(address), null);
        AfSessionAttributes attributes = new AfSessionAttributes(
                request.via(), subject, request.options().emergency(), request.fingerprint(), groupCall, second);
        return AfSession.open(request.id(), request.af(), address, call, token, attributes);
    }

    private static GroupCall membership(CallGroup group, @Nullable PublicIdentity identity) {
        if (identity == null || !group.members().contains(identity)) {
            throw new RefusalException(
                    Reason.REJECTED,
                    Objects.toString(identity, "a UE without an identity") + " is not a member of " + group.uri());
        }
        return new GroupCall(group.id(), identity);
    }

    private static AfSession changed(
            AfSession current, AfRequest request, ServiceInformation update, Profile profile, boolean emergency) {
        ServiceInformation media = switch (request.effect()) {
            case REPLACES -> ServiceInformation.NONE.updatedBy(update);
            case UPDATES ->
                current.isForked()
                        ? current.service().wonBy(update)
                        : current.service().updatedBy(update);
            case FORKS, NONE -> current.service().updatedBy(update);
        };
        AfSession changed = current.describedAs(media, request.effect() == AfRequest.Effect.FORKS)
                .with(new GrantedQos(
                        profile.grant(media, emergency),
                        requireNonNullElse(
                                request.options().grouping(), current.granted().groups()),
                        null));
        return changed.with(changed.bearers()
                .renewedBy(
                        request.options().subscriptions(),
                        update,
                        changed.flows().keySet()));
    }

    /** A UE that a new policy has left above a limit keeps what it has, and may change that without adding to it. */
    private static void checkLimits(Subscriber before, Subscriber after, Profile.Limits limits) {
        if (after.afSessions().size() > limits.sessions()) {
            long sessions = calls(after).count();
            if (sessions > limits.sessions() && sessions > calls(before).count()) {
                throw new NotAuthorizedException(
                        "the UE may have " + limits.sessions() + " sessions, and this would make " + sessions);
            }
        }
        if (limits.guaranteedRate().equals(Bitrate.UNLIMITED)) {
            return;
        }
        Bitrate total = guaranteedRate(after);
        if (total.exceeds(limits.guaranteedRate().atLeast(guaranteedRate(before)))) {
            throw new NotAuthorizedException(
                    "the UE may have " + limits.guaranteedRate() + " guaranteed, and this would make " + total);
        }
    }

    /**
     * The sessions that count as calls. One that is bound by address and has no media may be there only for the events
     * that it subscribes to.
     */
    private static Stream<AfSession> calls(Subscriber subscriber) {
        return subscriber.afSessions().stream()
                .filter(session -> !session.service().isSignalling() && !session.isAborted())
                .filter(session -> session.kind().takesTokens()
                        || !session.service().components().isEmpty());
    }

    private static Bitrate guaranteedRate(Subscriber subscriber) {
        return calls(subscriber)
                .flatMap(session -> session.flows().values().stream())
                .map(flow -> flow.qos().guaranteedRate())
                .reduce(Bitrate.ZERO, Bitrate::plus);
    }
}
