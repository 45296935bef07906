package org.imstier.pcscf.call;

import java.util.function.Consumer;
import java.util.function.Function;
import org.imstier.common.id.PublicIdentity;
import org.imstier.pcscf.registration.Registration;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.proxy.Target;
import org.jspecify.annotations.Nullable;

/**
 * A request outside any dialog, once its UE is known.
 *
 * @param identity what the UE goes by in it
 * @param route takes the request to the other side
 */
public record InitialRequest(
        SipRequest request,
        Party sender,
        Registration registration,
        PublicIdentity identity,
        @Nullable String chargingId,
        Function<SipRequest, Target> route,
        Consumer<SipRefusal> abort) {}
