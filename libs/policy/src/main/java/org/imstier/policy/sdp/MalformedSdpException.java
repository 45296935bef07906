package org.imstier.policy.sdp;

/** A body claims to be SDP, but its media cannot be told from it. */
public final class MalformedSdpException extends RuntimeException {
    MalformedSdpException(String fault) {
        super("the SDP is malformed: " + fault);
    }
}
