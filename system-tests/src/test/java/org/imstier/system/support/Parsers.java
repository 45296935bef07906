package org.imstier.system.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.imstier.system.support.DiameterCodes.BEARER_IDENTIFIER;
import static org.imstier.system.support.DiameterCodes.BEARER_OPERATION;
import static org.imstier.system.support.DiameterCodes.CC_REQUEST_NUMBER;
import static org.imstier.system.support.DiameterCodes.CC_REQUEST_TYPE;
import static org.imstier.system.support.DiameterCodes.FRAMED_IP_ADDRESS;
import static org.imstier.system.support.DiameterCodes.ORIGIN_HOST;
import static org.imstier.system.support.DiameterCodes.ORIGIN_REALM;
import static org.imstier.system.support.DiameterCodes.SESSION_ID;

import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.extension.Extensions;
import org.imstier.gtp.ip.IpPacket;
import org.imstier.gtp.ip.RegistrationReply;
import org.imstier.gtp.tft.FilterRules;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.ipsec.esp.Algorithms;
import org.imstier.ipsec.esp.EspCodec;
import org.imstier.ipsec.esp.EspException;
import org.imstier.ipsec.esp.Mechanism;
import org.imstier.ipsec.esp.Segments;
import org.imstier.ipsec.esp.SessionKeys;
import org.imstier.lab.sim.Audio;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.sdp.MalformedSdpException;
import org.imstier.policy.sdp.SessionDescription;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.MalformedMessageException;
import org.imstier.sip.message.MessageParser;
import org.imstier.sip.message.SipMessage;

/**
 * Each parser of ours that reads what others send, with an input that it accepts. Jazzer runs them too: see .ci/fuzz.
 */
@SuppressWarnings("ImmutableEnumChecker")
public enum Parsers {
    SIP(
            ("INVITE sip:bob@ims.test SIP/2.0\r\nVia: SIP/2.0/UDP [::1]:5060;branch=z9hG4bK1;rport\r\nf: \"A\" <sip:a@b>;tag=1\r\n"
                            + "To: <tel:+1>\r\nCall-ID: 1\r\nCSeq: 1 INVITE\r\nContact: <sip:a@192.0.2.1>\r\nContent-Length: 3\r\n\r\nv=0")
                    .getBytes(UTF_8),
            MalformedMessageException.class,
            input -> {
                SipMessage message = MessageParser.parse(input);
                assertThat(MessageParser.parse(message.encode()).callId()).isEqualTo(message.callId());
            }),
    SDP(
            Audio.amr(IpAddress.of("192.0.2.1"), 5000).toSdp().getBytes(UTF_8),
            MalformedSdpException.class,
            input -> SessionDescription.parse(new String(input, UTF_8))),
    GTP(
            hex(RawSgsn.message(
                    16,
                    "00000000",
                    1,
                    "0200010100000000f1" + "0e01" + "1000000011" + "1100000022" + "1405" + "800002f121"
                            + "83000403696d73" + "84000480000c00" + "8500047f000004".repeat(2) + RawSgsn.QOS
                            + "890006211100023011" + "ff00077ed901000003e8")),
            GtpException.class,
            input -> GtpPacket.decode(Octets.copyOf(input))
                    .map(GtpMessage::decode)
                    .ifPresent(message -> {
                        Extensions.DEFAULT.in(message).forEach(extension -> extension.write(new OctetWriter()));
                        CreateRequest.read(message);
                    })),
    TFT(
            hex("32" + "110a0e10c0000200ffffff00" + "4100010002" + "120b023011" + "01020004" + "020400010001"),
            GtpException.class,
            input -> FilterRules.check(
                    TrafficFlowTemplate.decode(Octets.copyOf(input)).filters(), null)),
    IP(
            hex("450000300000000040110000c00002090a000001" + "01b29c40001c0000" + "0300003cc6336407c0000209"
                    + "00".repeat(8)),
            null,
            input -> IpPacket.decode(Octets.copyOf(input))
                    .ifPresent(packet -> RegistrationReply.in(packet, Octets.copyOf(input)))),
    TOKEN(
            hex("0004" + "001201037064662d312e696d732e746573740000" + "001502000200000000000000000123456789abcdef000000"
                    + "0018080000000007ac66f36e61cb2f442c570eef57ff23af"),
            BindingRejectedException.class,
            input -> AuthorizationToken.decode(Octets.copyOf(input))),
    AAR(
            new RawMessage(
                            0xC0,
                            DiameterCodes.AAR,
                            DiameterCodes.RX,
                            1,
                            1,
                            List.of(
                                    RawAvp.avp(SESSION_ID, "af;1"),
                                    RawAvp.avp(ORIGIN_HOST, "af"),
                                    RawAvp.avp(ORIGIN_REALM, "test"),
                                    RawAvp.avp(FRAMED_IP_ADDRESS, IpAddress.of("10.0.0.1")),
                                    Pcc.imsi("001010000000001"),
                                    Pcc.audio(IpAddress.of("10.0.0.1"))))
                    .encode(),
            DiameterException.class,
            input -> diameter(input).ifPresent(AaRequest::read)),
    CCR(
            new RawMessage(
                            0xC0,
                            DiameterCodes.CCR,
                            DiameterCodes.GX,
                            1,
                            1,
                            List.of(
                                    RawAvp.avp(SESSION_ID, "gw;1"),
                                    RawAvp.avp(ORIGIN_HOST, "gw"),
                                    RawAvp.avp(ORIGIN_REALM, "test"),
                                    RawAvp.avp(CC_REQUEST_TYPE, 2),
                                    RawAvp.avp(CC_REQUEST_NUMBER, 1),
                                    Pcc.ipv6("2001:db8::/64"),
                                    Pcc.report("rule", 1),
                                    RawAvp.avp(BEARER_IDENTIFIER, "b"),
                                    RawAvp.avp(BEARER_OPERATION, 1)))
                    .encode(),
            DiameterException.class,
            input -> diameter(input).ifPresent(CreditControlRequest::read)),
    /** The input is opened as it is, and as what a UE that has the keys may send. */
    ESP(hex("189d17d4000b0000" + "534950"), null, Parsers::esp),
    SEC_AGREE(
            "ipsec-3gpp;alg=hmac-md5-96;ealg=null;spi-c=4294967295;spi-s=2;port-c=6301;port-s=6300".getBytes(UTF_8),
            null,
            input -> Mechanism.listedIn(
                    Headers.NONE.with("Security-Client", new String(input, ISO_8859_1).replaceAll("[\\r\\n]", "")),
                    "Security-Client"));

    private final Octets sample;
    private final Class<? extends RuntimeException> refusal;

    private final Consumer<byte[]> reader;

    Parsers(byte[] sample, Class<? extends RuntimeException> refusal, Consumer<byte[]> reader) {
        this.sample = Octets.copyOf(sample);
        this.refusal = refusal;
        this.reader = reader;
    }

    /** Writes each sample, after the octet that chooses its parser, into a folder. */
    public static void main(String[] folder) throws IOException {
        for (Parsers parser : values()) {
            byte[] choice = {(byte) List.of(values()).indexOf(parser)};
            Files.write(Path.of(folder[0], parser.name()), Bytes.concat(choice, parser.sample()));
        }
    }

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length > 0) {
            values()[Byte.toUnsignedInt(input[0]) % values().length].accepts(
                    Arrays.copyOfRange(input, 1, input.length));
        }
    }

    public byte[] sample() {
        return sample.toByteArray();
    }

    /** Anything but its own refusal is thrown. */
    @CanIgnoreReturnValue
    public boolean accepts(byte[] input) {
        try {
            reader.accept(input);
            return true;
        } catch (RuntimeException e) {
            if (refusal == null || !refusal.isInstance(e)) {
                throw e;
            }
            return false;
        }
    }

    /** A connection with less than a header, or another version, is closed before anything is decoded. */
    private static Optional<DiameterMessage> diameter(byte[] input) {
        return input.length < 20 || input[0] != 1
                ? Optional.empty()
                : Optional.of(DiameterMessage.decode(Octets.copyOf(input)));
    }

    private static void esp(byte[] input) {
        Octets given = Octets.copyOf(input);
        SessionKeys keys = new SessionKeys(Octets.fromHex("01".repeat(16)), Octets.fromHex("02".repeat(16)));
        EspCodec codec = new EspCodec();
        Algorithms pair = List.of(Algorithms.values()).get(input.length % Algorithms.values().length);
        assertThat(EspCodec.spiOf(given)).isNotNegative();
        assertThatThrownBy(() -> codec.open(given, pair, keys)).isInstanceOf(EspException.class);
        assertThat(codec.open(codec.seal(1, new EspCodec.Payload(1, Segments.UDP, given), pair, keys), pair, keys)
                        .segment())
                .isEqualTo(given);
        // A holder of IK can make any octets pass the ICV, and so reach the decryption and the padding.
        Octets signed = Octets.copyOf(Bytes.concat(
                input,
                Arrays.copyOf(
                        Hashing.hmacSha1(keys.ik().toByteArray())
                                .hashBytes(input)
                                .asBytes(),
                        12)));
        for (Algorithms sha1 : List.of(Algorithms.SHA1_NULL, Algorithms.SHA1_AES, Algorithms.SHA1_3DES)) {
            try {
                Octets segment = codec.open(signed, sha1, keys).segment();
                if (Segments.isWellFormed(Segments.UDP, segment)) {
                    assertThat(Segments.dataOf(segment).length()).isLessThan(segment.length());
                }
            } catch (EspException e) {
                assertThat(e.fault()).isEqualTo(EspException.Fault.MALFORMED);
            }
        }
    }

    private static byte[] hex(String octets) {
        return HexFormat.of().parseHex(octets);
    }
}
