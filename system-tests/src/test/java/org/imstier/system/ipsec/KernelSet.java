package org.imstier.system.ipsec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.Parameters;

/** A UE's four security associations in Linux's own ESP, with keys as TS 33.203 annex I makes them. */
record KernelSet(IpAddress ue, IpAddress pCscf, Parameters own, Parameters theirs, String ck, String ik) {
    void install() throws IOException, InterruptedException, GeneralSecurityException {
        String transform = transform();
        StringBuilder batch = new StringBuilder();
        for (Association sa : associations()) {
            batch.append("xfrm state add src %s dst %s proto esp spi %s reqid %s mode transport replay-window 32 %s%n"
                    .formatted(sa.from, sa.to, sa.spi, sa.spi, transform));
            for (String protocol : List.of("udp", "tcp")) {
                batch.append(
                        "xfrm policy update src %s dst %s proto %s sport %s dport %s dir %s tmpl src %s dst %s proto esp reqid %s mode transport%n"
                                .formatted(
                                        sa.from,
                                        sa.to,
                                        protocol,
                                        sa.fromPort,
                                        sa.toPort,
                                        sa.from.equals(ue) ? "out" : "in",
                                        sa.from,
                                        sa.to,
                                        sa.spi));
            }
        }
        ip(batch.toString());
    }

    /** Its policies stay, so nothing passes between its ports any more. */
    void delete() throws IOException, InterruptedException {
        ip(associations().stream()
                .map(sa -> "xfrm state delete src %s dst %s proto esp spi %s%n".formatted(sa.from, sa.to, sa.spi))
                .collect(Collectors.joining()));
    }

    /** As rows of Wireshark's table of SAs. Empty unless the set has SHA-1 with AES-CBC. */
    List<String> forWireshark() {
        return !value(theirs, "alg").equals("hmac-sha-1-96")
                        || !value(theirs, "ealg").equals("aes-cbc")
                ? List.of()
                : associations().stream()
                        .map(sa ->
                                "\"%s\",\"%s\",\"%s\",\"0x%08x\",\"AES-CBC [RFC3602]\",\"0x%s\",\"HMAC-SHA-1-96 [RFC2404]\",\"0x%s00000000\""
                                        .formatted(
                                                ue.isV4() ? "IPv4" : "IPv6",
                                                sa.from,
                                                sa.to,
                                                Long.parseLong(sa.spi),
                                                ck,
                                                ik))
                        .toList();
    }

    InetSocketAddress pCscfServer() {
        return pCscf.withPort(Integer.parseInt(value(theirs, "port-s")));
    }

    int clientPort() {
        return Integer.parseInt(value(own, "port-c"));
    }

    private record Association(IpAddress from, String fromPort, IpAddress to, String toPort, String spi) {}

    private List<Association> associations() {
        return List.of(
                new Association(ue, value(own, "port-c"), pCscf, value(theirs, "port-s"), value(theirs, "spi-s")),
                new Association(pCscf, value(theirs, "port-s"), ue, value(own, "port-c"), value(own, "spi-c")),
                new Association(pCscf, value(theirs, "port-c"), ue, value(own, "port-s"), value(own, "spi-s")),
                new Association(ue, value(own, "port-s"), pCscf, value(theirs, "port-c"), value(theirs, "spi-c")));
    }

    private String transform() throws GeneralSecurityException {
        String integrity = value(theirs, "alg").equals("hmac-md5-96")
                ? "auth-trunc hmac(md5) 0x" + ik + " 96 "
                : "auth-trunc hmac(sha1) 0x" + ik + "00000000 96 ";
        return switch (value(theirs, "ealg")) {
            case "aes-gcm" -> "aead rfc4106(gcm(aes)) 0x" + ck + salt() + " 128";
            case "aes-cbc" -> integrity + "enc cbc(aes) 0x" + ck;
            case "des-ede3-cbc" -> integrity + "enc cbc(des3_ede) 0x" + ck + ck.substring(0, 16);
            default -> integrity + "enc ecb(cipher_null) \"\"";
        };
    }

    private String salt() throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(HexFormat.of().parseHex(ck + ik), "HmacSHA256"));
        return HexFormat.of()
                .formatHex(
                        mac.doFinal(
                                Bytes.concat(new byte[] {0x59}, "AES_GCM_SALT".getBytes(UTF_8), new byte[] {0, 12})),
                        28,
                        32);
    }

    private static String value(Parameters mechanism, String name) {
        return mechanism.get(name).orElseThrow();
    }

    private static void ip(String batch) throws IOException, InterruptedException {
        Process ip = new ProcessBuilder("ip", "-batch", "-")
                .redirectErrorStream(true)
                .start();
        try (OutputStream in = ip.getOutputStream()) {
            in.write(batch.getBytes(UTF_8));
        }
        String output = new String(ip.getInputStream().readAllBytes(), UTF_8);
        assertThat(ip.waitFor()).as(output + batch).isZero();
    }
}
