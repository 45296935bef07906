package org.imstier.gtp.tunnel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.Identifiers;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.qos.QosProfile;
import org.junit.jupiter.api.Test;

class CreateRequestTest {

    @Property(seed = "9")
    void everyRequestIsReadBack(
            @ForAll("requests") CreateRequest request, @ForAll @IntRange(max = 0xFFFF) int sequence) {
        GtpPacket packet = GtpPacket.decode(encode(request, sequence)).orElseThrow();

        assertThat(packet.sequence()).isEqualTo(sequence);
        assertThat(CreateRequest.read(GtpMessage.decode(packet))).isEqualTo(request);
    }

    @Property(seed = "10", tries = 10_000)
    void aDamagedRequestIsReadDroppedOrGivenACause(
            @ForAll("requests") CreateRequest request,
            @ForAll @IntRange(max = 999) int place,
            @ForAll byte value,
            @ForAll @IntRange(max = 3) int cut) {
        byte[] damaged = encode(request, 1).toByteArray();
        damaged[place % damaged.length] = value;
        Octets datagram = Octets.copyOf(damaged).slice(0, damaged.length - cut / 3);

        Throwable fault = catchThrowable(
                () -> GtpPacket.decode(datagram).map(GtpMessage::decode).ifPresent(CreateRequest::read));

        assertThat(fault == null || fault instanceof GtpException)
                .as("%s", fault)
                .isTrue();
    }

    @Test
    void identifiersHaveTheCodingsOfTheSpecification() {
        assertThat(Identifiers.encodeImsi(new Imsi("001010123456789"))).hasToString("00010121436587f9");
        assertThat(Identifiers.encodeMsisdn(new Msisdn("12025550101"))).hasToString("912120550501f1");
        assertThat(Identifiers.encodeApn(new Apn("ims.x"))).hasToString("03696d730178");
        assertThat(Identifiers.decodeApn(Octets.fromHex("03494d5300"))).isEqualTo(new Apn("ims"));
    }

    @Provide
    Arbitrary<CreateRequest> requests() {
        Arbitrary<Nsapi> nsapis = Arbitraries.integers().between(0, 15).map(Nsapi::new);
        Arbitrary<Teid> teids = Arbitraries.longs().between(0, 0xFFFF_FFFFL).map(Teid::new);
        Arbitrary<IpAddress> addresses =
                Arbitraries.of(4, 16).flatMap(CreateRequestTest::octets).map(IpAddress::new);
        Arbitrary<ProtocolConfigurationOptions> options = Combinators.combine(
                        Arbitraries.integers().between(0, 0xFFFF), octets(3))
                .as(ProtocolConfigurationOptions.Container::new)
                .list()
                .ofMaxSize(3)
                .map(ProtocolConfigurationOptions::new);
        Arbitrary<RequestedContext> contexts = Combinators.combine(
                        nsapis,
                        addresses,
                        teids,
                        addresses,
                        teids,
                        Arbitraries.of(4, 12, 15, 21).flatMap(CreateRequestTest::octets),
                        options)
                .as((nsapi, control, controlTeid, user, userTeid, qos, pco) -> new RequestedContext(
                        nsapi,
                        new GsnEnds(control, controlTeid, new TunnelEnd(user, userTeid)),
                        new QosProfile(qos),
                        null,
                        pco));
        Arbitrary<String> digits =
                Arbitraries.strings().numeric().ofMinLength(6).ofMaxLength(15);
        Arbitrary<CreateRequest> primaries = Combinators.combine(
                        digits,
                        digits,
                        Arbitraries.strings().alpha().ofMinLength(1).ofMaxLength(20),
                        contexts)
                .as((imsi, msisdn, apn, context) -> new CreateRequest.Primary(
                        new Imsi(imsi),
                        new Msisdn(msisdn),
                        new Apn(apn + ".test"),
                        EndUserAddress.DYNAMIC_IPV4,
                        context));
        return Arbitraries.oneOf(
                primaries, Combinators.combine(nsapis, contexts).as(CreateRequest.Secondary::new));
    }

    private static Arbitrary<Octets> octets(int length) {
        return Arbitraries.bytes().array(byte[].class).ofSize(length).map(Octets::copyOf);
    }

    private static Octets encode(CreateRequest request, int sequence) {
        GtpMessage message = request instanceof CreateRequest.Primary primary
                ? primary.toMessage()
                : ((CreateRequest.Secondary) request).toMessage(new Teid(7));
        return message.encode(sequence);
    }
}
