package org.imstier.pdf.domain.af;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;

/** The kinds of application function, by what each can do. The PDF asks these questions, and never which kind it is. */
public enum AfKind {
    /** TS 29.209: it hands a token to the UE, and can be asked whether it still has a session. */
    GQ(true, true),
    /** TS 29.214: it has no tokens, and takes every request as the report of an event. */
    RX(false, false),
    /** An application server, which takes tokens and no requests. */
    REST(true, false);

    private final boolean takesTokens;
    private final boolean answersProbes;

    AfKind(boolean takesTokens, boolean answersProbes) {
        this.takesTokens = takesTokens;
        this.answersProbes = answersProbes;
    }

    /** Whether its UE can bind a call by token. A session of any other AF needs a gateway session at its address. */
    public boolean takesTokens() {
        return takesTokens;
    }

    /** Whether the audit can ask it about a session without changing that session. */
    public boolean answersProbes() {
        return answersProbes;
    }

    /** Stored format 1 has an application server's session as one of Gq that names no AF. */
    @JsonValue
    String stored() {
        return (this == REST ? GQ : this).name();
    }

    @JsonCreator
    static AfKind ofStored(String name) {
        return valueOf(name);
    }
}
