package org.imstier.policy.sdp;

/** The two sides of a call, as one P-CSCF sees them. */
public enum Party {
    /** The UE that this P-CSCF serves in the call. */
    UE,
    REMOTE;

    public Party other() {
        return this == UE ? REMOTE : UE;
    }
}
