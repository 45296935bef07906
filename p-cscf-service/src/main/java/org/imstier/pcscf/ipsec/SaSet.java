package org.imstier.pcscf.ipsec;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.ipsec.esp.Mechanism;
import org.imstier.ipsec.esp.SessionKeys;

/**
 * The four security associations of one run of IMS AKA, as they are stored (TS 33.203 7.1).
 *
 * @param challenged the To of the REGISTER that was challenged
 * @param offered the Security-Client that the UE must repeat
 * @param renewal whether the REGISTER that was challenged came over an established set
 */
record SaSet(
        Owner owner,
        String challenged,
        List<Mechanism> offered,
        Mechanism ue,
        Mechanism own,
        SessionKeys keys,
        boolean renewal,
        State state,
        Instant createdAt,
        Instant expiresAt,
        Counters counters) {
    /** An emergency registration has sets of its own (TS 24.229 5.2.2.1). */
    record Owner(String privateIdentity, boolean emergency) {}

    /** The states of a set (TS 33.203 7.4.2a). */
    enum State {
        /** Only for the REGISTER that answers the challenge. */
        TEMPORARY,
        /** Established. Until the UE uses it, our requests still go over the current set. */
        NEW,
        CURRENT,
        /** Replaced, and kept for the transactions that are still open. */
        OLD
    }

    /**
     * @param reserved the sender of the set uses sequence numbers up to this; 0 before it has one
     * @param atServerPort the highest number that has been received there
     */
    record Counters(long reserved, long atServerPort, long atClientPort) {
        static final Counters NONE = new Counters(0, 0, 0);
    }

    /** Our server SPI names the set among those of its UE's address. */
    long id() {
        return own.serverSpi();
    }

    boolean receivesOn(long spi) {
        return spi == own.serverSpi() || spi == own.clientSpi();
    }

    /** Whether one of the two is to take the place of the other. */
    boolean competesWith(SaSet other) {
        return id() != other.id() && (owner.equals(other.owner) || ue.serverPort() == other.ue.serverPort());
    }

    /** A UE can have only one association for each of its SPIs. */
    boolean sharesUeSpiWith(SaSet other) {
        return Stream.of(ue.clientSpi(), ue.serverSpi())
                .anyMatch(spi -> spi == other.ue.clientSpi() || spi == other.ue.serverSpi());
    }

    SaSet in(State next, Instant until) {
        return new SaSet(owner, challenged, offered, ue, own, keys, renewal, next, createdAt, until, counters);
    }

    SaSet with(Counters changed) {
        return new SaSet(owner, challenged, offered, ue, own, keys, renewal, state, createdAt, expiresAt, changed);
    }
}
