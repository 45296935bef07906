package org.imstier.pcscf.registration;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.PublicIdentity;
import org.imstier.pcscf.hop.UeFlow;

/** What depends on a registration. It is told before the change is stored, so after a crash it may be told again. */
public interface RegistrationListener {
    CompletableFuture<Void> onEnded(UeFlow flow, List<PublicIdentity> identities, String reason);

    /** It comes before {@link #onEnded}. */
    CompletableFuture<Void> onAddressLost(UeFlow flow);

    CompletableFuture<Void> onMoved(UeFlow from, UeFlow to, List<PublicIdentity> identities);
}
