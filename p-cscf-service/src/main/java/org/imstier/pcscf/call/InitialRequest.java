package org.imstier.pcscf.call;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.imstier.common.id.PublicIdentity;
import org.imstier.pcscf.emergency.EmergencyService;
import org.imstier.pcscf.registration.Registration;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.proxy.Target;
import org.jspecify.annotations.Nullable;

/**
 * A request outside any dialog, once its UE is known.
 *
 * @param registered completes when Redis has shown the registration to be current. Nothing may leave before that
 * @param identity what the UE goes by in it
 * @param emergency null unless it is an emergency call
 * @param route takes the request to the other side
 */
public record InitialRequest(
        SipRequest request,
        Party sender,
        Registration registration,
        CompletableFuture<Void> registered,
        PublicIdentity identity,
        @Nullable EmergencyService emergency,
        @Nullable String chargingId,
        Function<SipRequest, Target> route,
        Consumer<SipRefusal> abort) {
    /** The identity of a UE that makes an emergency call without a registration (RFC 3323 4.1.1.3). */
    public static final PublicIdentity ANONYMOUS =
            PublicIdentity.tryParse("sip:anonymous@anonymous.invalid").orElseThrow();

    /** Whom the UE calls; or who calls it, as the core asserts or else as the caller says. */
    List<PublicIdentity> remoteParty() {
        if (sender == Party.UE) {
            return PublicIdentity.tryParse(request.uri()).stream().toList();
        }
        List<PublicIdentity> asserted = request.headers().identities("P-Asserted-Identity");
        return asserted.isEmpty() ? request.headers().identities("From") : asserted;
    }
}
