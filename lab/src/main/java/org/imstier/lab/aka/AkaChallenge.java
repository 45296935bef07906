package org.imstier.lab.aka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Longs;
import java.security.SecureRandom;
import java.util.Base64;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.ipsec.esp.SessionKeys;
import org.imstier.sip.message.AuthValue;
import org.imstier.sip.message.Parameters;

/**
 * One challenge of Digest AKAv1-MD5 to a test subscriber (RFC 3310). They all have the same keys, which are text so
 * that SIPp can be given them.
 *
 * @param nonce RAND and AUTN, in base64
 */
public record AkaChallenge(String realm, String nonce) {
    private static final Milenage USIM = new Milenage(Octets.utf8("ims-tier-test-ki"), Octets.utf8("ims-tier-test-op"));
    private static final Octets AMF = Octets.utf8("00");
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int RAND_LENGTH = 16;

    public static boolean isTestSubscriber(String user) {
        return user.startsWith("aka");
    }

    /** @param sequence the 48 bits of SQN */
    public static AkaChallenge issue(String realm, long sequence) {
        Octets rand;
        do {
            byte[] drawn = new byte[RAND_LENGTH];
            RANDOM.nextBytes(drawn);
            rand = Octets.owning(drawn);
            // SIPp ends the password at a zero octet.
        } while (Bytes.contains(USIM.res(rand).toByteArray(), (byte) 0));
        Octets sqn = Octets.owning(Longs.toByteArray(sequence)).slice(2, Long.BYTES);
        Octets nonce = new OctetWriter()
                .put(rand)
                .put(USIM.concealed(sqn, rand))
                .put(AMF)
                .put(USIM.mac(rand, sqn, AMF))
                .toOctets();
        return new AkaChallenge(realm, Base64.getEncoder().encodeToString(nonce.toByteArray()));
    }

    /** Reads the challenge from a WWW-Authenticate header. */
    public static AkaChallenge read(String header) {
        Parameters parameters = AuthValue.parse(header).parameters();
        return new AkaChallenge(
                parameters.get("realm").orElse(""), parameters.get("nonce").orElse(""));
    }

    public SessionKeys keys() {
        return USIM.keys(rand());
    }

    /** The WWW-Authenticate, with the keys that the P-CSCF takes out of it. */
    public String toHeader() {
        return "Digest realm=\"%s\", nonce=\"%s\", algorithm=AKAv1-MD5, ck=\"%s\", ik=\"%s\""
                .formatted(realm, nonce, keys().ck().toHex(), keys().ik().toHex());
    }

    /** The Authorization of a REGISTER. */
    public String answer(String privateIdentity, String uri) {
        return "Digest username=\"%s\", realm=\"%s\", nonce=\"%s\", uri=\"%s\", algorithm=AKAv1-MD5, response=\"%s\""
                .formatted(privateIdentity, realm, nonce, uri, digest(privateIdentity, uri));
    }

    public boolean isAnsweredBy(Parameters credentials) {
        return digest(
                        credentials.get("username").orElse(""),
                        credentials.get("uri").orElse(""))
                .equalsIgnoreCase(credentials.get("response").orElse(""));
    }

    private Octets rand() {
        return Octets.owning(Base64.getDecoder().decode(nonce)).slice(0, RAND_LENGTH);
    }

    /** RFC 2617 3.2.2 without qop. The password is RES. */
    private String digest(String username, String uri) {
        String secret = md5(Bytes.concat(
                (username + ":" + realm + ":").getBytes(UTF_8), USIM.res(rand()).toByteArray()));
        return md5((secret + ":" + nonce + ":" + md5(("REGISTER:" + uri).getBytes(UTF_8))).getBytes(UTF_8));
    }

    @SuppressWarnings("deprecation") // The protocol prescribes MD5.
    private static String md5(byte[] input) {
        return Hashing.md5().hashBytes(input).toString();
    }
}
