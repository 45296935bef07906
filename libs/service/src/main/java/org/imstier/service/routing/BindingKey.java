package org.imstier.service.routing;

import com.google.common.base.Joiner;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.imstier.common.id.AddressScope;
import org.imstier.common.id.Apn;
import org.imstier.common.id.IpDomain;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.store.pin.AddressOrigin;
import org.imstier.store.pin.Attachment;
import org.imstier.store.pin.Fence;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinRequest;
import org.imstier.store.pin.SubscriberId;
import org.jspecify.annotations.Nullable;

/** What an AF session is bound to a gateway session by (TS 29.213 5.2). */
record BindingKey(UeIdentification ue, AddressScope scope) {
    /** The addresses under which the gateway session may be filed, the most specific first. */
    List<UeAddress> addresses() {
        List<UeAddress> all = new ArrayList<>();
        for (UeAddress address : ue.addresses()) {
            all.addAll(address.enclosing());
        }
        return all;
    }

    /** Whether there is nothing to choose a gateway session by, so that the UE's names alone lead to its pin. */
    boolean isPlain() {
        return scope.equals(AddressScope.ANY) && addresses().size() <= 1;
    }

    /**
     * The claim of an AF session. One that is bound leaves the IMSI out: what the AF believes that to be must not lead
     * to the pin.
     */
    PinRequest claimOf(Holder session, @Nullable SessionId boundTo) {
        return boundTo == null
                ? PinRequest.of(session, ue.aliases())
                : new PinRequest(
                        session,
                        new UeIdentification(ue.address(), ue.secondAddress(), null, ue.msisdn(), ue.identity())
                                .aliases(),
                        Holder.gatewaySession(boundTo),
                        null,
                        null);
    }

    Fence.Claiming claiming(SubscriberId subscriber, Holder session, @Nullable SessionId boundTo) {
        return new Fence.Claiming(subscriber, claimOf(session, boundTo), addresses());
    }

    /**
     * @param found the gateway sessions that have the address, the newest last
     * @throws DiameterException with 5065 unless they leave exactly one UE
     */
    Attachment choose(List<Attachment> found, Apn preferredApn) {
        List<Attachment> fitting = found.stream().filter(this::fits).toList();
        if (fitting.isEmpty()) {
            throw unbound(found.isEmpty() ? "" : "; that address is in use" + whereabouts(found));
        }
        fitting =
                preferring(fitting, attachment -> ue.imsi() != null && ue.imsi().equals(attachment.imsi()));
        fitting = preferring(
                fitting, attachment -> ue.msisdn() != null && ue.msisdn().equals(attachment.msisdn()));
        fitting = preferring(
                fitting,
                attachment -> preferredApn.equals(attachment.origin().scope().apn()));
        // Within one pool an address has only changed hands, and its former session was never ended.
        Attachment newest = fitting.get(fitting.size() - 1);
        if (fitting.stream()
                .anyMatch(other -> !other.subscriber().equals(newest.subscriber())
                        && !other.origin().scope().equals(newest.origin().scope()))) {
            throw new DiameterException(
                    Result.IP_CAN_SESSION_NOT_AVAILABLE,
                    this + " is ambiguous without Called-Station-Id or IP-Domain-Id: it is in use"
                            + whereabouts(fitting));
        }
        return newest;
    }

    DiameterException unbound(String detail) {
        return new DiameterException(
                Result.IP_CAN_SESSION_NOT_AVAILABLE,
                ue.address() == null
                        ? "there is no UE address to bind by: Framed-IP-Address and Framed-IPv6-Prefix are missing"
                        : "no gateway session has " + this + detail);
    }

    @Override
    public String toString() {
        return Joiner.on(" or ").join(ue.addresses()) + scope + (ue.imsi() == null ? "" : " for IMSI " + ue.imsi());
    }

    /**
     * Whether a gateway session agrees with all that the AF has named. A gateway's own name serves as an IP domain too.
     */
    boolean fits(Attachment attachment) {
        AddressOrigin origin = attachment.origin();
        IpDomain domain = scope.domain();
        return agree(scope.apn(), origin.scope().apn())
                && agree(ue.imsi(), attachment.imsi())
                && (domain == null
                        || domain.equals(origin.scope().domain())
                        || domain.name().equals(Objects.toString(origin.gateway(), "")));
    }

    private static boolean agree(@Nullable Object asked, @Nullable Object known) {
        return asked == null || known == null || asked.equals(known);
    }

    private static List<Attachment> preferring(List<Attachment> all, Predicate<Attachment> better) {
        List<Attachment> preferred = all.stream().filter(better).toList();
        return preferred.isEmpty() ? all : preferred;
    }

    private static String whereabouts(List<Attachment> attachments) {
        return attachments.stream()
                .map(Attachment::origin)
                .map(origin -> origin.scope() + " at " + Objects.toString(origin.gateway(), "a gateway"))
                .distinct()
                .collect(Collectors.joining(" and"));
    }
}
