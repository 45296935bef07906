package org.imstier.pcscf.ipsec;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.security.SecureRandom;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.imstier.common.net.IpAddress;
import org.imstier.ipsec.esp.Algorithms;
import org.imstier.ipsec.esp.Mechanism;
import org.imstier.ipsec.esp.SessionKeys;
import org.imstier.pcscf.emergency.EmergencyService;
import org.imstier.pcscf.registration.AuthorizationHeader;
import org.imstier.pcscf.registration.IntegrityProtection;
import org.imstier.sip.message.AuthValue;
import org.imstier.sip.message.Header;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.message.Status;
import org.imstier.sip.message.Via;
import org.imstier.sip.transport.TransportAddress;

/** The P-CSCF's side of sec-agree with {@code ipsec-3gpp} (TS 24.229 5.2.2.2, TS 33.203 7.2). */
public record IpsecAgreement(
        EspSockets sockets, List<Algorithms> preferred, SecurityAssociations associations, Clock clock) {
    private static final String CLIENT = "Security-Client";
    private static final String VERIFY = "Security-Verify";
    private static final String SERVER = "Security-Server";

    /** Our lowest SPI; those to 255 are reserved (RFC 4303 2.1). All are below 2^31: some UEs read them signed. */
    private static final int FIRST_SPI = 4_096;

    private static final SecureRandom RANDOM = new SecureRandom();

    /**
     * Why IPsec cannot be had with the sender of an unprotected REGISTER. Empty if it can.
     *
     * @throws SipRefusal if it would not be clear whose keys the core gives
     */
    public Optional<String> whyUnavailable(SipRequest register, TransportAddress source) {
        Via via = register.topVia();
        if (choose(register).isEmpty()) {
            return Optional.of(
                    "Security-Client has no usable ipsec-3gpp entry with algorithms that this P-CSCF accepts");
        }
        if (Set.copyOf(AuthorizationHeader.privateIdentities(register)).size() > 1) {
            throw new SipRefusal(Status.FORBIDDEN, "the REGISTER names several private identities");
        }
        if (IpAddress.tryParse(via.host()).isPresent() && !via.isSentBy(source.address())) {
            return Optional.of("IPsec does not pass a NAT, and " + via.host() + " is seen as " + source.address());
        }
        return sockets.toward(source.address()).isEmpty()
                ? Optional.of("this P-CSCF has no IPsec for that address family")
                : Optional.empty();
    }

    /**
     * Judges a REGISTER that has come over a set.
     *
     * @throws SipRefusal if it is not what was agreed on
     */
    public IntegrityProtection check(SipRequest register, TransportAddress source) {
        SaSet set = carrier(source)
                .orElseThrow(() -> new SipRefusal(Status.FORBIDDEN, "its security association has ended"));
        if (!AuthorizationHeader.privateIdentities(register).stream()
                .allMatch(set.owner().privateIdentity()::equals)) {
            throw new SipRefusal(Status.FORBIDDEN, "the security association is that of another private identity");
        }
        if (set.state() != SaSet.State.TEMPORARY) {
            return IntegrityProtection.ESTABLISHED;
        }
        // A core may choose the keys by To, so they prove nothing about another user.
        if (!SipUri.areEquivalent(register.to().uri(), set.challenged())) {
            throw new SipRefusal(Status.FORBIDDEN, "the security association was made for another public identity");
        }
        // The lists first travelled unprotected, so only their repeat shows that nobody has weakened them.
        Headers headers = register.headers();
        boolean verified = Mechanism.listedIn(headers, VERIFY).equals(List.of(set.own()));
        if (!verified || !Set.copyOf(Mechanism.listedIn(headers, CLIENT)).equals(Set.copyOf(set.offered()))) {
            throw new SipRefusal(
                    Status.SECURITY_AGREEMENT_REQUIRED,
                    verified
                            ? "Security-Client is not that of the first REGISTER"
                            : "Security-Verify is not our Security-Server",
                    Headers.NONE.with(SERVER, set.own().toString()));
        }
        return IntegrityProtection.TEMPORARY;
    }

    /**
     * Stores a temporary set for a challenge of IMS AKA.
     *
     * @param challenge as the core has sent it
     * @return the header that tells the UE of the set; empty if the challenge has no keys, or the UE no offer
     */
    public CompletableFuture<Optional<Header>> onChallenge(
            SipRequest register, TransportAddress source, SipResponse challenge) {
        SessionKeys keys = challenge.headers().lines("WWW-Authenticate").stream()
                .flatMap(line -> SessionKeys.in(AuthValue.parse(line)).stream())
                .findFirst()
                .orElse(null);
        Mechanism ue = choose(register).orElse(null);
        if (keys == null || ue == null) {
            return completedFuture(Optional.empty());
        }
        List<Mechanism> offered = Mechanism.listedIn(register.headers(), CLIENT);
        long carrier = source.protection() == null ? 0 : source.protection().spi();
        AtomicReference<Mechanism> own = new AtomicReference<>();
        return associations
                .change(source.address(), sets -> {
                    Instant now = clock.instant();
                    Optional<SaSet> over = sets.find(carrier);
                    SaSet.Owner owner = over.map(SaSet::owner).orElse(ownerOf(register));
                    boolean renewal = over.filter(set -> set.state() != SaSet.State.TEMPORARY || set.renewal())
                            .isPresent();
                    Mechanism fresh = ownSide(ue, sets);
                    own.set(fresh);
                    // A UE that renews over a new set has evidently begun to use it.
                    return sets.usedByUe(carrier, now)
                            .challenged(
                                    new SaSet(
                                            owner,
                                            register.to().uri(),
                                            offered,
                                            ue,
                                            fresh,
                                            keys,
                                            renewal,
                                            SaSet.State.TEMPORARY,
                                            now,
                                            now.plus(SaSets.TEMPORARY_LIFETIME),
                                            SaSet.Counters.NONE),
                                    carrier);
                })
                .thenApply(stored -> Optional.of(new Header(SERVER, String.valueOf(own.get()))));
    }

    /**
     * Establishes or extends the set over which a REGISTER has succeeded.
     *
     * @param end that of the registration; empty if none is left
     */
    public CompletableFuture<Void> onSuccess(TransportAddress source, Optional<Instant> end) {
        long id = requireNonNull(source.protection()).spi();
        Instant now = clock.instant();
        return associations.change(
                source.address(),
                sets -> end.map(time -> sets.registered(id, time, now)).orElseGet(() -> sets.deregistered(id, now)));
    }

    private Optional<SaSet> carrier(TransportAddress source) {
        return associations
                .known(source.address())
                .find(requireNonNull(source.protection()).spi());
    }

    private Optional<Mechanism> choose(SipRequest register) {
        List<Mechanism> offered = Mechanism.listedIn(register.headers(), CLIENT);
        return preferred.stream()
                .flatMap(pair -> offered.stream().filter(entry -> entry.algorithms() == pair))
                .findFirst();
    }

    /** The client port goes round, so that a new set does not meet the last segments of a former connection. */
    private Mechanism ownSide(Mechanism ue, SaSets sets) {
        long spi;
        do {
            spi = 2L * RANDOM.nextInt(FIRST_SPI / 2, Integer.MAX_VALUE / 2);
        } while (isTaken(spi, ue, sets) || isTaken(spi + 1, ue, sets));
        List<Integer> ports = IpsecSettings.clientPortsAfter(sockets.serverPort());
        List<Integer> used =
                sets.all().stream().map(set -> set.own().clientPort()).toList();
        int next = used.isEmpty() ? RANDOM.nextInt(ports.size()) : ports.indexOf(used.get(used.size() - 1)) + 1;
        int port = IntStream.range(next, next + ports.size())
                .mapToObj(index -> ports.get(index % ports.size()))
                .min(Comparator.comparing(used::contains))
                .orElseThrow();
        return new Mechanism(ue.algorithms(), spi, spi + 1, port, sockets.serverPort());
    }

    private static boolean isTaken(long spi, Mechanism ue, SaSets sets) {
        return spi == ue.clientSpi()
                || spi == ue.serverSpi()
                || sets.all().stream().anyMatch(set -> set.receivesOn(spi));
    }

    /** Without credentials, the core takes the public identity less its scheme (TS 24.229 5.4.1.1). */
    private static SaSet.Owner ownerOf(SipRequest register) {
        String uri = register.to().uri();
        return new SaSet.Owner(
                AuthorizationHeader.privateIdentity(register).orElse(uri.substring(uri.indexOf(':') + 1)),
                register.headers().addresses("Contact").stream()
                        .anyMatch(contact -> EmergencyService.marksContact(contact.uri())));
    }
}
