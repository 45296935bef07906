package org.imstier.gtp.codec;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.jspecify.annotations.Nullable;

/** The body of a signalling message: its elements in ascending order of type, repeats in the order given. */
public record InformationElements(List<InformationElement> all) {
    public static final InformationElements NONE = new InformationElements(List.of());

    public InformationElements {
        all = all.stream()
                .sorted(Comparator.comparingInt(InformationElement::type))
                .toList();
    }

    static InformationElements decode(Octets body) {
        OctetReader in = new OctetReader(
                body, () -> new GtpException(Cause.INVALID_MESSAGE_FORMAT, "an IE runs past the end of the message"));
        List<InformationElement> elements = new ArrayList<>();
        int previous = 0;
        while (in.hasRemaining()) {
            InformationElement element = InformationElement.read(in);
            if (element.type() < previous) {
                throw new GtpException(Cause.INVALID_MESSAGE_FORMAT, "IE " + element.type() + " is out of order");
            }
            previous = element.type();
            elements.add(element);
        }
        return new InformationElements(elements);
    }

    Octets encode() {
        OctetWriter out = new OctetWriter();
        all.forEach(element -> element.write(out));
        return out.toOctets();
    }

    public InformationElements with(IeType type, Octets value) {
        List<InformationElement> more = new ArrayList<>(all);
        more.add(new InformationElement(type.code(), value));
        return new InformationElements(more);
    }

    /** Adds the element unless {@code value} is null. */
    public <T> InformationElements with(IeType type, @Nullable T value, Function<T, Octets> encoder) {
        return value == null ? this : with(type, encoder.apply(value));
    }

    public List<Octets> values(IeType type) {
        return all.stream()
                .filter(element -> element.type() == type.code())
                .map(InformationElement::value)
                .toList();
    }

    public Optional<Octets> first(IeType type) {
        return values(type).stream().findFirst();
    }

    public <T> T mandatory(IeType type, Function<Octets, T> decoder) {
        return mandatory(type, 0, decoder);
    }

    /** Reads the element's {@code occurrence}, counted from 0; causes are those of 11.1.5 and 11.1.7. */
    public <T> T mandatory(IeType type, int occurrence, Function<Octets, T> decoder) {
        List<Octets> values = values(type);
        if (occurrence >= values.size()) {
            throw new GtpException(Cause.MANDATORY_IE_MISSING, type + " is missing");
        }
        try {
            return decoder.apply(values.get(occurrence));
        } catch (IllegalArgumentException e) {
            throw new GtpException(Cause.MANDATORY_IE_INCORRECT, type + " is wrong: " + e.getMessage());
        }
    }

    /**
     * An optional element that cannot be read counts as absent (TS 29.060 11.1.8), unless its decoder names a cause.
     */
    public <T> @Nullable T optional(IeType type, Function<Octets, T> decoder) {
        try {
            return first(type).map(decoder).orElse(null);
        } catch (IllegalArgumentException e) {
            return null;
        }
    }
}
