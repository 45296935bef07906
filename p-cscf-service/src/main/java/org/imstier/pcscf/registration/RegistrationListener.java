package org.imstier.pcscf.registration;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.PublicIdentity;
import org.imstier.pcscf.hop.UeFlow;

/** Is told of a change to a registration before that is stored, and so after a crash perhaps twice. */
public interface RegistrationListener {
    CompletableFuture<Void> onEnded(UeFlow flow, List<PublicIdentity> identities, String reason);

    /** The UE has lost its address. This is called before {@link #onEnded}. */
    CompletableFuture<Void> onAddressLost(UeFlow flow);

    CompletableFuture<Void> onMoved(UeFlow from, UeFlow to, List<PublicIdentity> identities);
}
