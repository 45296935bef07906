package org.imstier.store.pin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.AddressScope;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.IpDomain;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.store.RealRedis;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PinDirectoryTest {
    @RegisterExtension
    static final RealRedis REDIS = new RealRedis();

    private static final LivePdf PDF_1 = pdf("pdf-1");
    private static final LivePdf PDF_2 = pdf("pdf-2");
    private static final PublicIdentity ALICE = new PublicIdentity("sip:alice@ims.test");
    private static final Holder GATEWAY = Holder.gatewaySession(new SessionId("gw;1"));
    private static final Holder CALL = Holder.afSession(new SessionId("af;1"));
    private static final Holder REGISTRATION = new Holder(Holder.Kind.REGISTRATION, "flow");

    private final PinDirectory pins = new PinDirectory(REDIS.redis());

    private final PdfRegistry pdfs = new PdfRegistry(REDIS.redis());

    @BeforeEach
    void leaseBoth() {
        lease(PDF_1, Duration.ofMinutes(1));
        lease(PDF_2, Duration.ofMinutes(1));
    }

    @Test
    void everyNameLeadsToOnePinWhichGoesWithItsLastHolder() {
        Pin first = claim(GATEWAY, imsi(1), address(1));
        claim(REGISTRATION, address(1), ALICE);

        assertThat(Stream.of(imsi(1), address(1), ALICE)
                        .map(alias -> find(alias).orElseThrow().subscriber()))
                .containsOnly(first.subscriber());

        pins.release(GATEWAY).join();
        assertThat(find(imsi(1))).isEmpty();
        assertThat(find(address(1)).orElseThrow().pdf()).isEqualTo(first.pdf());

        pins.release(REGISTRATION).join();
        assertThat(REDIS.keys())
                .containsOnly("tier:{directory}:leases", "tier:{directory}:urls", "tier:{directory}:offers");
    }

    @Test
    void aPinIsSteeredOnlyToALivePdfAndNeverAwayFromACall() {
        assertThat(pins.steer(address(1), PDF_2.identity()).join()).isEqualTo(Steering.NO_PIN);
        claim(REGISTRATION, address(1), ALICE);

        assertThat(pins.steer(address(1), new DiameterIdentity("pdf-3")).join()).isEqualTo(Steering.NOT_LIVE);
        assertThat(pins.steer(address(1), PDF_2.identity()).join()).isEqualTo(Steering.MOVED);
        claim(CALL, address(1));
        assertThat(pins.steer(address(1), PDF_1.identity()).join()).isEqualTo(Steering.IN_A_CALL);
        assertThat(find(ALICE).orElseThrow().pdf()).isEqualTo(PDF_2);
        assertThat(claim(GATEWAY, address(2)).pdf())
                .as("the load has moved with the pin")
                .isEqualTo(PDF_1);
    }

    @Test
    void holdersAreFoundByAliasAndKnowWhenTheirAddressHasChangedHands() {
        Holder tablet = new Holder(Holder.Kind.REGISTRATION, "tablet");
        claim(GATEWAY, imsi(1), address(1));
        claim(REGISTRATION, address(1), ALICE);
        claim(tablet, address(2), ALICE);
        assertThat(pins.holders(ALICE, Holder.Kind.REGISTRATION).join()).containsExactly(REGISTRATION, tablet);
        assertThat(pins.aliasesOf(List.of(imsi(1))).join()).containsExactlyInAnyOrder(imsi(1), address(1), ALICE);
        assertThat(pins.isDisplaced(REGISTRATION, address(1)).join()).isFalse();

        claim(session("next", 1), imsi(2), address(1));

        assertThat(pins.isDisplaced(REGISTRATION, address(1)).join()).isTrue();
    }

    @Test
    void repeatsDoNotSkewTheCount() {
        claim(GATEWAY, imsi(1), address(1));
        assertThat(pins.claim(CALL, List.of(address(1))).join().isNewHolder()).isTrue();
        assertThat(pins.claim(CALL, List.of()).join().isNewHolder()).isFalse();
        assertThat(find(address(1)).orElseThrow().count(Holder.Kind.AF_SESSION)).isEqualTo(1);

        pins.release(CALL).join();
        pins.release(CALL).join();

        assertThat(find(address(1)).orElseThrow().holders()).isEqualTo(Map.of(Holder.Kind.GATEWAY_SESSION, 1));
    }

    @Test
    void aSessionThatNamesNoUeHasAPinOfItsOwn() {
        Pin pin = claim(CALL);

        assertThat(pins.find(CALL).join()).hasValue(pin);
        pins.release(CALL).join();
        assertThat(pins.find(pin.subscriber()).join()).isEmpty();
    }

    @Test
    void aNewUeGetsThePdfWithTheFewestPins() {
        List<LivePdf> chosen = IntStream.range(0, 4)
                .mapToObj(ue -> claim(session("s", ue), address(ue)).pdf())
                .toList();
        pins.release(session("s", 1)).join();

        assertThat(chosen).containsExactly(PDF_1, PDF_2, PDF_1, PDF_2);
        assertThat(claim(CALL, address(9)).pdf()).isEqualTo(PDF_2);
    }

    @Test
    void aPinMovesOnlyWhenItsPdfIsNoLongerLive() {
        claim(GATEWAY, imsi(1), address(1));

        lease(PDF_1, Duration.ofMillis(200));
        await().until(() -> PDF_2.equals(find(address(1)).orElseThrow().pdf()));
        lease(PDF_1, Duration.ofMinutes(1));
        assertThat(find(address(1)).orElseThrow().pdf()).isEqualTo(PDF_2);

        lease(PDF_1, Duration.ZERO);
        lease(PDF_2, Duration.ZERO);
        assertThat(find(address(1)).orElseThrow().pdf()).isNull();
    }

    @Test
    void anAddressThatIsGivenToAnotherImsiLeadsToItsNewUser() {
        Pin former = claim(GATEWAY, imsi(1), address(1));
        claim(session("second-apn", 1), imsi(1), address(2));
        claim(REGISTRATION, address(1), ALICE);
        pins.release(GATEWAY).join();

        Pin current = claim(session("gw", 2), imsi(2), address(1));

        assertThat(current.subscriber()).isNotEqualTo(former.subscriber());
        assertThat(find(address(1))).hasValue(current);
        pins.release(REGISTRATION).join();
        assertThat(find(address(1))).hasValue(current);
    }

    @Test
    void aLingeringRegistrationDoesNotMakeTwoUesOne() {
        Pin former = claim(GATEWAY, imsi(1), address(1));
        claim(REGISTRATION, address(1), ALICE);
        pins.release(GATEWAY).join();

        Pin current = claim(session("gw", 2), imsi(2), address(1));

        assertThat(current.subscriber()).isNotEqualTo(former.subscriber());
        assertThat(claim(REGISTRATION, address(1)).subscriber()).isEqualTo(current.subscriber());
        assertThat(pins.find(former.subscriber()).join()).isEmpty();
    }

    @Test
    void aUeThatAttachesAgainAtItsAddressKeepsItsPin() {
        Pin before = claim(GATEWAY, imsi(1), address(1));
        claim(REGISTRATION, address(1), ALICE);
        pins.release(GATEWAY).join();

        assertThat(claim(session("gw", 2), imsi(1), address(1)).subscriber()).isEqualTo(before.subscriber());
    }

    @Test
    void twoDevicesOfOneIdentityAreTwoUes() {
        Pin phone = claim(REGISTRATION, address(1), ALICE);
        Pin tablet = claim(CALL, address(2), ALICE);

        assertThat(tablet.subscriber()).isNotEqualTo(phone.subscriber());
        pins.release(CALL).join();
        assertThat(find(ALICE)).hasValue(phone);
    }

    @Test
    void concurrentFirstClaimsOfOneUeAgree() {
        List<CompletableFuture<PinDirectory.Claim>> claims = IntStream.range(0, 400)
                .parallel()
                .mapToObj(i -> pins.claim(
                        session("race", i),
                        i % 2 == 0 ? List.of(imsi(i / 2), address(i / 2)) : List.of(address(i / 2))))
                .toList();

        List<Pin> results =
                Futures.all(claims).join().stream().map(PinDirectory.Claim::pin).toList();

        assertThat(results.stream().map(Pin::subscriber).distinct()).hasSize(200);
        assertThat(results).filteredOn(pin -> PDF_1.equals(pin.pdf())).hasSize(200);
    }

    @Test
    void newPinsGoByWeight() {
        pdfs.renewLease(PDF_2, 3, PolicyStatus.NO_FILE, Duration.ofMinutes(1)).join();

        IntStream.range(0, 40).forEach(i -> claim(session("ue", i), address(i)));

        assertThat(pdfs.list().join()).map(PdfStatus::pins).containsExactly(10L, 30L);
    }

    @Test
    void aDrainedPdfHandsItsPinsOverAndServesOnlyWhileNoOtherCan() {
        IntStream.range(0, 4).forEach(i -> claim(session("ue", i), address(i)));

        pdfs.setDrained(PDF_1.identity(), true).join();
        assertThat(find(address(0)).orElseThrow().pdf()).isEqualTo(PDF_2);
        assertThat(pins.steer(address(1), PDF_1.identity()).join()).isEqualTo(Steering.NOT_LIVE);
        assertThat(pdfs.evacuate(PDF_1.identity(), PdfRegistry.START_OF_SCAN).join())
                .isEqualTo(PdfRegistry.START_OF_SCAN);
        assertThat(pdfs.list().join()).map(PdfStatus::pins).containsExactly(0L, 4L);

        lease(PDF_2, Duration.ZERO);
        assertThat(find(address(0)).orElseThrow().pdf()).isEqualTo(PDF_1);
    }

    @Test
    void aReservationFixesThePinCountsAsNoSessionAndEndsWithItsClaimOrItsTime() {
        Pin reserved = pins.reserve(PinRequest.of(CALL, List.of()), Duration.ofMinutes(1))
                .join()
                .orElseThrow();
        Pin forsaken = pins.reserve(PinRequest.of(GATEWAY, List.of(address(2))), Duration.ZERO)
                .join()
                .orElseThrow();
        assertThat(forsaken.holders()).isEmpty();

        assertThat(claim(CALL).subscriber()).isEqualTo(reserved.subscriber());
        pins.release(CALL).join();
        leaseBoth();

        assertThat(REDIS.keys())
                .containsOnly("tier:{directory}:leases", "tier:{directory}:urls", "tier:{directory}:offers");
    }

    @Test
    void theSameAddressInAnotherPoolIsAnotherSubscriberEvenWithoutAnImsi() {
        List<Pin> both = Stream.of("ims", "internet")
                .map(apn -> new PinRequest(
                        session(apn, 1),
                        List.of(address(1)),
                        null,
                        new AddressOrigin(new AddressScope(new Apn(apn), null), PDF_1.identity()),
                        null))
                .map(request -> pins.claim(request).join().orElseThrow().pin())
                .toList();

        assertThat(pins.attachments(List.of(address(1))).join())
                .map(Attachment::subscriber)
                .containsExactly(both.get(0).subscriber(), both.get(1).subscriber())
                .doesNotHaveDuplicates();
        assertThat(pins.claim(new PinRequest(CALL, List.of(address(1)), session("ims", 1), null, null))
                        .join()
                        .orElseThrow()
                        .pin()
                        .subscriber())
                .isEqualTo(both.get(0).subscriber());
        assertThat(pins.claim(new PinRequest(REGISTRATION, List.of(), GATEWAY, null, null))
                        .join())
                .isEmpty();
    }

    @Test
    void anAddressThatComesBackToAUeLeadsToItAgain() {
        Pin first = claim(session("gw", 1), imsi(1), address(1));
        Pin second = claim(session("gw", 2), imsi(2), address(1));
        claim(session("gw", 3), imsi(1), address(1));

        assertThat(find(address(1)).orElseThrow().subscriber()).isEqualTo(first.subscriber());
        assertThat(pins.attachments(List.of(address(1))).join())
                .map(Attachment::subscriber)
                .containsExactly(second.subscriber(), first.subscriber(), first.subscriber());
    }

    @Test
    void aLeftOverCallDoesNotKeepAReturningUeBehindAnother() {
        Pin first = claim(session("other-apn", 1), imsi(1), address(2));
        claim(GATEWAY, imsi(1), address(1));
        claim(CALL, address(1));
        pins.release(GATEWAY).join();
        claim(GATEWAY, imsi(2), address(1));
        claim(Holder.afSession(new SessionId("af;2")), address(1));
        pins.release(GATEWAY).join();
        claim(GATEWAY, imsi(1), address(1));

        assertThat(find(address(1)).orElseThrow().subscriber()).isEqualTo(first.subscriber());
    }

    @Test
    void aGatewaySessionThatIsOpenedAgainKeepsItsNamesAndSaysWhetherItIsAnother() {
        open("ims", imsi(1), address(1));

        assertThat(List.of(open("ims", address(1)), open("ims", address(1), imsi(1))))
                .noneMatch(PinDirectory.Claim::isReused);
        assertThat(List.of(
                        open("internet", imsi(1), address(1)),
                        open("ims", imsi(2), address(1)),
                        open("ims", imsi(1), address(2))))
                .allMatch(PinDirectory.Claim::isReused);
        assertThat(pins.aliasesOf(GATEWAY).join()).containsExactlyInAnyOrder(imsi(1), address(1));
        assertThat(List.of(find(imsi(2)), find(address(2)))).allMatch(Optional::isEmpty);
    }

    @Test
    void theSuccessorOfAGatewaySessionHasItsOwnPinAndTheGatewaysDomain() {
        AddressOrigin east = new AddressOrigin(new AddressScope(null, new IpDomain("east")), null);
        pins.claim(new PinRequest(GATEWAY, List.of(imsi(1), address(1)), null, east, null))
                .join();
        Pin former = claim(CALL, address(1));

        Pin next = pins.claimAnew(new PinRequest(
                        GATEWAY, List.of(imsi(2), address(1)), null, new AddressOrigin(AddressScope.ANY, null), null))
                .join();

        assertThat(next.subscriber()).isNotEqualTo(former.subscriber());
        assertThat(pins.attachments(List.of(address(1))).join())
                .containsExactly(new Attachment(new SessionId(GATEWAY.id()), next.subscriber(), imsi(2), null, east));
    }

    @ParameterizedTest
    @CsvSource({
        "2001:db8:6::9,2001:db8:6::/56,true",
        "2001:db8:6:ff::9,2001:db8:6::/56,true",
        "2001:db8:6:100::9,2001:db8:6::/56,false",
        "2001:db8:6:ff::9,2001:db8:6:100::/56,false",
        "2001:0:0:ffff::9,2001::/48,true"
    })
    void aDelegatedPrefixJoinsTheCallThatCameFirstWithinIt(String host, String delegated, boolean joins) {
        Pin call = claim(CALL, new UeAddress(IpPrefix.of(host)));
        Pin gateway = claim(GATEWAY, imsi(1), new UeAddress(IpPrefix.of(delegated)));

        assertThat(gateway.subscriber().equals(call.subscriber())).isEqualTo(joins);
        List.of(CALL, GATEWAY).forEach(holder -> pins.release(holder).join());
        assertThat(REDIS.keys()).hasSize(3);
    }

    /** What the first release stored. It must stay readable. */
    @Test
    void opensFormat1() {
        Map.of(
                        "pins",
                                Map.of(
                                        "ab",
                                        "{\"format\":1,\"pdf\":\"pdf-2\",\"holders\":{\"af:af;1\":[\"ip:10.0.0.1\"]}}"),
                        "names", Map.of("af:af;1", "ab", "ip:10.0.0.1", "ab"),
                        "load", Map.of("pdf-2", "1"))
                .forEach((key, hash) -> REDIS.redis()
                        .call(commands -> commands.hset("tier:{directory}:" + key, hash))
                        .join());

        assertThat(find(address(1)))
                .hasValue(new Pin(new SubscriberId("ab"), PDF_2, Map.of(Holder.Kind.AF_SESSION, 1)));
        pins.release(CALL).join();
        assertThat(REDIS.keys()).hasSize(3);
    }

    @CanIgnoreReturnValue
    private Pin claim(Holder holder, SubscriberAlias... aliases) {
        return pins.claim(holder, List.of(aliases)).join().pin();
    }

    @CanIgnoreReturnValue
    private PinDirectory.Claim open(String apn, SubscriberAlias... aliases) {
        AddressOrigin origin = new AddressOrigin(new AddressScope(new Apn(apn), null), null);
        return pins.claim(new PinRequest(GATEWAY, List.of(aliases), null, origin, null))
                .join()
                .orElseThrow();
    }

    private Optional<Pin> find(SubscriberAlias alias) {
        return pins.find(List.of(alias)).join();
    }

    private void lease(LivePdf pdf, Duration length) {
        pdfs.renewLease(pdf, 1, PolicyStatus.NO_FILE, length).join();
    }

    private static Holder session(String name, int number) {
        return Holder.gatewaySession(new SessionId(name + ";" + number));
    }

    private static Imsi imsi(int number) {
        return new Imsi("001010" + number);
    }

    private static UeAddress address(int number) {
        return UeAddress.of(IpAddress.of("10.0.0." + number));
    }

    private static LivePdf pdf(String name) {
        return new LivePdf(new DiameterIdentity(name), URI.create("http://" + name + ".test"));
    }
}
