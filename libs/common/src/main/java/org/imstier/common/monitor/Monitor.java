package org.imstier.common.monitor;

/** Observes one protocol's requests and peers. Its methods run on I/O threads, and must not block. */
public interface Monitor {
    Monitor NONE = new Monitor() {};

    /** The result of a request that got no answer. */
    String UNANSWERED = "none";

    /** Whether this node serves a request or sends it. */
    enum Way {
        IN,
        OUT
    }

    /** A request that is under way. */
    interface Exchange {
        /** @param result the protocol's code, or {@link #UNANSWERED} */
        void end(String result, boolean refused);
    }

    /** @param request one of a small set of names, and never a peer's text */
    default Exchange begin(Way way, String request) {
        return (result, refused) -> {};
    }

    default void up(String peer) {}

    /** Names the habits that a gateway which is up is taken to have. */
    default void profile(String peer, String profile) {}

    default void down(String peer, String error) {}

    /** Something went wrong that says nothing of whether the peer is there. */
    default void error(String peer, String error) {}
}
