package org.imstier.pdf.application.port;

import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.af.AfNotice;
import org.imstier.pdf.domain.procedure.PeerAnswer;

/** Sends the PDF's requests to AFs. A request that fails completes too, with an answer that says how. */
public interface AfNotifier {
    CompletableFuture<PeerAnswer> send(AfNotice notice);

    /** Sends a request that changes nothing, to learn whether the AF has the session. */
    CompletableFuture<PeerAnswer> probe(SessionId session, PeerName af);
}
