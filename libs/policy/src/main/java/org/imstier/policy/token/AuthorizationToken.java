package org.imstier.policy.token;

import com.google.common.primitives.Ints;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.binding.RejectionCode;

/**
 * A session authorization policy element (RFC 3520) as SIP and the TFT carry it: from its P-Type on, without its Length
 * (RFC 3313 5.1). Reading one proves nothing about it; see {@link KeyRing#verifies}.
 */
public final class AuthorizationToken {
    private static final int AUTH_SESSION = 4;
    private static final int LENGTH_FIELD = 2;
    private static final int ATTRIBUTE_HEADER = 4;
    private static final int AUTHENTICATION_ATTRIBUTE_LENGTH = ATTRIBUTE_HEADER + 4 + SigningKey.MAC_LENGTH;

    // X-Type and SubType (RFC 3520 3.3)
    private static final int AUTH_ENT_ID_FQDN = 0x0103;
    private static final int SESSION_ID = 0x0200;
    private static final int AUTHENTICATION_DATA = 0x0800;

    private final Octets octets;
    private final DiameterIdentity pdf;
    private final TokenId id;
    private final TokenForm form;
    private final KeyId keyId;

    private AuthorizationToken(Octets octets, DiameterIdentity pdf, TokenId id, TokenForm form, KeyId keyId) {
        this.form = form;
        this.octets = octets;
        this.pdf = pdf;
        this.id = id;
        this.keyId = keyId;
    }

    static AuthorizationToken sign(DiameterIdentity pdf, TokenId id, TokenForm form, SigningKey key) {
        OctetWriter out = new OctetWriter().u16(AUTH_SESSION);
        writeAttribute(out, AUTH_ENT_ID_FQDN, Octets.utf8(pdf.name()));
        writeAttribute(out, SESSION_ID, form.encode(id));
        Octets mac = mac(out.toOctets(), key);
        writeAttribute(
                out,
                AUTHENTICATION_DATA,
                new OctetWriter().u32(key.id().value()).put(mac).toOctets());
        return new AuthorizationToken(out.toOctets(), pdf, id, form, key.id());
    }

    /** @throws BindingRejectedException if the octets do not have the form of our tokens */
    public static AuthorizationToken decode(Octets octets) {
        OctetReader in = new OctetReader(octets, () -> malformed("it is cut short"));
        if (in.u16() != AUTH_SESSION) {
            throw malformed("its P-Type is not AUTH_SESSION");
        }
        DiameterIdentity pdf = pdf(readAttribute(in, AUTH_ENT_ID_FQDN, "AUTH_ENT_ID"));
        Octets sessionId = readAttribute(in, SESSION_ID, "SESSION_ID");
        TokenId id = TokenForm.decode(sessionId)
                .orElseThrow(() -> malformed("its SESSION_ID has neither the full nor the compact form"));
        Octets authentication = readAttribute(in, AUTHENTICATION_DATA, "AUTHENTICATION_DATA");
        if (authentication.length() != AUTHENTICATION_ATTRIBUTE_LENGTH - ATTRIBUTE_HEADER || in.hasRemaining()) {
            throw malformed("it does not end with a key id and a 16-octet MAC");
        }
        long keyId = Integer.toUnsignedLong(Ints.fromByteArray(authentication.toByteArray()));
        return new AuthorizationToken(octets, pdf, id, TokenForm.of(sessionId), new KeyId(keyId));
    }

    /**
     * Reads a token as it is copied from a SIP header or from Wireshark.
     *
     * @throws BindingRejectedException as {@link #decode} does
     */
    public static AuthorizationToken fromHex(String text) {
        String hex = text.strip()
                .replaceFirst("(?i)^(P-Media-Authorization *: *)?(0x)?", "")
                .replaceAll("[\\s:]", "");
        if (hex.length() % 2 != 0 || !hex.chars().allMatch(HexFormat::isHexDigit)) {
            throw malformed("it is not an even number of hexadecimal digits");
        }
        return decode(Octets.fromHex(hex));
    }

    public Octets octets() {
        return octets;
    }

    /** The PDF that issued it. Another PDF may be serving the UE by now. */
    public DiameterIdentity pdf() {
        return pdf;
    }

    public TokenId id() {
        return id;
    }

    public TokenForm form() {
        return form;
    }

    public KeyId keyId() {
        return keyId;
    }

    boolean isSignedWith(SigningKey key) {
        int end = octets.length();
        Octets expected = mac(octets.slice(0, end - AUTHENTICATION_ATTRIBUTE_LENGTH), key);
        Octets presented = octets.slice(end - SigningKey.MAC_LENGTH, end);
        return MessageDigest.isEqual(expected.toByteArray(), presented.toByteArray());
    }

    /** Leaves the signature out. */
    @Override
    public String toString() {
        return "token " + id + " of " + pdf;
    }

    /** The MAC covers the element up to AUTHENTICATION_DATA, with the Length that is not carried (RFC 3520 3.3.8). */
    private static Octets mac(Octets signed, SigningKey key) {
        int length = LENGTH_FIELD + signed.length() + AUTHENTICATION_ATTRIBUTE_LENGTH;
        return key.mac(new OctetWriter().u16(length).put(signed).toOctets());
    }

    private static void writeAttribute(OctetWriter out, int type, Octets value) {
        out.u16(ATTRIBUTE_HEADER + value.length()).u16(type).put(value).zeros(-value.length() & 3);
    }

    private static Octets readAttribute(OctetReader in, int type, String name) {
        int length = in.u16();
        if (in.u16() != type) {
            throw malformed("its " + name + " is missing");
        }
        Octets value = in.take(length - ATTRIBUTE_HEADER);
        in.skip(-length & 3);
        return value;
    }

    private static DiameterIdentity pdf(Octets name) {
        try {
            return new DiameterIdentity(name.toUtf8());
        } catch (IllegalArgumentException e) {
            throw malformed("its AUTH_ENT_ID is not a domain name");
        }
    }

    private static BindingRejectedException malformed(String fault) {
        return new BindingRejectedException(
                RejectionCode.INVALID_BINDING_INFORMATION, "the token is malformed: " + fault);
    }
}
