package org.imstier.pcscf.call;

import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gq.AaAnswer;
import org.imstier.diameter.gq.AaRequest;
import org.imstier.diameter.gq.SessionTerminationRequest;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.service.link.MasterLink;
import org.imstier.service.link.Outbox;

/** The application function's side of Gq. */
public final class GqClient {
    private final MasterLink master;
    private final Outbox outbox;

    public GqClient(MasterLink master, Outbox outbox) {
        this.master = master;
        this.outbox = outbox;
    }

    SessionId newSession() {
        return master.newSessionId();
    }

    /** Opens or updates the call's session, so that the PDF knows exactly {@code service}. */
    CompletableFuture<Call.Authorization> authorize(Call call, ServiceInformation service) {
        UeIdentification ue = new UeIdentification(UeAddress.of(call.address()), null, null, call.identity());
        AaRequest request = new AaRequest(
                call.session(),
                ue,
                service.withRemovalsSince(call.authorization().service()));
        return master.send(request.toMessage(master.origin()))
                .thenApply(answer ->
                        new Call.Authorization(service, AaAnswer.read(answer).token(), null));
    }

    CompletableFuture<Void> terminate(Call call) {
        return outbox.deliver(new SessionTerminationRequest(call.session()).toMessage(master.origin()));
    }
}
