package org.imstier.gtp.path;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.extension.Extension;

/** The node behind a {@link ControlEndpoint}. None of its methods may block. */
public interface Gsn {
    /** An empty result ignores the request; a {@link GtpException} rejects it. */
    CompletableFuture<Optional<GtpMessage>> handle(GtpMessage request, Deadline deadline);

    /** The peer's control TEID for the tunnel that a request is about, for the header of a rejection. */
    default Teid peerTeid(GtpMessage request) {
        return Teid.NONE;
    }

    /** Acts on an extension that an Echo Request has carried, and gives the one for its response. */
    default CompletableFuture<Optional<Extension>> answer(Extension carried, IpAddress peer) {
        return completedFuture(Optional.empty());
    }

    /**
     * A peer has given its first restart counter, or another. This comes before the message that has it is handled.
     *
     * @param restarted whether it had given another, and so has lost its contexts (TS 23.007 18)
     */
    default void onRecovery(IpAddress peer, int restartCounter, boolean restarted) {}
}
