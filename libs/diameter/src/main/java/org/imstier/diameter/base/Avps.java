package org.imstier.diameter.base;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The AVPs of a message or a group, in order. Reading one that is missing or wrong names it in the error. */
public record Avps(List<Avp> all) {
    public static final Avps NONE = new Avps(List.of());

    public Avps {
        all = List.copyOf(all);
    }

    public static Avps of(Avp... avps) {
        return new Avps(List.of(avps));
    }

    public Avps with(Avp avp) {
        return with(of(avp));
    }

    public Avps with(Avps more) {
        List<Avp> both = new ArrayList<>(all);
        return both.addAll(more.all) ? new Avps(both) : this;
    }

    /** Adds an AVP unless {@code value} is null. */
    public <T> Avps with(@Nullable T value, Function<T, Avp> encoder) {
        return value == null ? this : with(encoder.apply(value));
    }

    public <T> Avps withEach(List<T> values, Function<T, Avp> encoder) {
        List<Avp> more = new ArrayList<>(values.size());
        for (T value : values) {
            more.add(encoder.apply(value));
        }
        return with(new Avps(more));
    }

    public Avps without(AvpType type) {
        List<Avp> kept = new ArrayList<>(all);
        return kept.removeIf(type::matches) ? new Avps(kept) : this;
    }

    public boolean has(AvpType type) {
        return first(type) != null;
    }

    public <T> List<T> each(AvpType type, Function<Avp, T> reader) {
        List<T> values = new ArrayList<>();
        for (Avp avp : all) {
            if (type.matches(avp)) {
                values.add(read(type, avp, reader));
            }
        }
        return Collections.unmodifiableList(values);
    }

    public <T> Optional<T> find(AvpType type, Function<Avp, T> reader) {
        Avp avp = first(type);
        return avp == null ? Optional.empty() : Optional.ofNullable(read(type, avp, reader));
    }

    public <T> @Nullable T optional(AvpType type, Function<Avp, T> reader) {
        return find(type, reader).orElse(null);
    }

    public <T> T required(AvpType type, Function<Avp, T> reader) {
        return find(type, reader)
                .orElseThrow(() -> failed(Result.MISSING_AVP, type.name() + " is missing", type.of(0)));
    }

    private @Nullable Avp first(AvpType type) {
        for (int i = 0; i < all.size(); i++) {
            if (type.matches(all.get(i))) {
                return all.get(i);
            }
        }
        return null;
    }

    private static <T> T read(AvpType type, Avp avp, Function<Avp, T> reader) {
        try {
            return reader.apply(avp);
        } catch (IllegalArgumentException e) {
            throw failed(Result.INVALID_AVP_VALUE, type.name() + " is wrong: " + e.getMessage(), avp);
        }
    }

    /** RFC 6733 7.5: Failed-AVP holds the offender, or a zero-filled example of what is missing. */
    private static DiameterException failed(Result result, String reason, Avp avp) {
        return new DiameterException(result, reason, of(BaseAvps.FAILED_AVP.of(of(avp))));
    }
}
