package org.imstier.gtp.element;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.Nsapi;

/** The codings of identifiers in GTP (TS 29.060 7.7.2, 7.7.17, 7.7.30, 7.7.33). */
public final class Identifiers {
    private static final int IMSI_LENGTH = 8;
    private static final int INTERNATIONAL_E164 = 0x91;

    private Identifiers() {}

    public static Imsi decodeImsi(Octets value) {
        return new Imsi(decodeTbcd(value));
    }

    public static Octets encodeImsi(Imsi imsi) {
        return encodeTbcd(imsi.digits(), IMSI_LENGTH);
    }

    public static Msisdn decodeMsisdn(Octets value) {
        checkArgument(!value.isEmpty(), "it is empty");
        return new Msisdn(decodeTbcd(value.slice(1, value.length())));
    }

    public static Octets encodeMsisdn(Msisdn msisdn) {
        return new OctetWriter()
                .u8(INTERNATIONAL_E164)
                .put(encodeTbcd(msisdn.digits(), (msisdn.digits().length() + 1) / 2))
                .toOctets();
    }

    public static Nsapi decodeNsapi(Octets value) {
        return new Nsapi(value.at(0) & 0x0F);
    }

    public static Octets encodeNsapi(Nsapi nsapi) {
        return Octets.of(nsapi.value());
    }

    public static Apn decodeApn(Octets value) {
        OctetReader in = new OctetReader(value, () -> new IllegalArgumentException("a label runs past its end"));
        StringJoiner name = new StringJoiner(".");
        while (in.hasRemaining()) {
            Octets label = in.take(in.u8());
            // Some nodes end the name with DNS's empty root label, which TS 23.003 9.1 leaves out.
            if (!label.isEmpty() || in.hasRemaining()) {
                name.add(label.toUtf8());
            }
        }
        return new Apn(name.toString());
    }

    public static Octets encodeApn(Apn apn) {
        OctetWriter out = new OctetWriter();
        for (String label : Splitter.on('.').split(apn.name())) {
            out.u8(label.length()).put(Octets.utf8(label));
        }
        return out.toOctets();
    }

    /** TBCD has the earlier digit in the low half of each octet, and is filled up with ones. */
    private static String decodeTbcd(Octets value) {
        return CharMatcher.is('f').trimTrailingFrom(swapHalves(value).toHex());
    }

    private static Octets encodeTbcd(String digits, int length) {
        return swapHalves(Octets.fromHex(Strings.padEnd(digits, 2 * length, 'f')));
    }

    private static Octets swapHalves(Octets value) {
        return Octets.of(IntStream.range(0, value.length())
                .map(i -> (value.at(i) << 4) | (value.at(i) >> 4))
                .toArray());
    }
}
