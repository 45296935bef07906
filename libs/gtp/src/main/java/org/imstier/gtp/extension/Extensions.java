package org.imstier.gtp.extension;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.Optional;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;

/** Puts extensions into the Private Extension IEs of one enterprise, and finds them there (TS 29.060 7.7.46). */
public record Extensions(int enterprise) {
    /** The number that RFC 5612 reserves for documentation. */
    public static final Extensions DEFAULT = new Extensions(32473);

    public Extensions {
        checkArgument(enterprise >= 0 && enterprise <= 0xFFFF, "an enterprise number in GTP is 0 to 65535");
    }

    public GtpMessage add(GtpMessage message, Extension extension) {
        OctetWriter out = new OctetWriter().u16(enterprise);
        extension.write(out);
        return message.with(IeType.PRIVATE_EXTENSION, out.toOctets());
    }

    /** What is another enterprise's, unknown or faulty counts as absent (TS 29.060 11.1.8). */
    public List<Extension> in(GtpMessage message) {
        return message.elements().values(IeType.PRIVATE_EXTENSION).stream()
                .flatMap(value -> read(value).stream())
                .toList();
    }

    public <T extends Extension> Optional<T> find(GtpMessage message, Class<T> type) {
        return in(message).stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    private Optional<Extension> read(Octets value) {
        OctetReader in = new OctetReader(value, IllegalArgumentException::new);
        try {
            return in.u16() == enterprise ? Extension.read(in) : Optional.empty();
        } catch (IllegalArgumentException faulty) {
            return Optional.empty();
        }
    }
}
