package org.imstier.diameter.base;

import com.google.common.collect.ImmutableList;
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
        // Unlike the JDK's, this list can be built without a second copy.
        all = ImmutableList.copyOf(all);
    }

    public static Avps of(Avp... avps) {
        return new Avps(ImmutableList.copyOf(avps));
    }

    public Avps with(Avp avp) {
        return new Avps(extended(1).add(avp).build());
    }

    public Avps with(Avps more) {
        if (all.isEmpty() || more.all.isEmpty()) {
            return all.isEmpty() ? more : this;
        }
        return new Avps(extended(more.all.size()).addAll(more.all).build());
    }

    /** Adds an AVP unless {@code value} is null. */
    public <T> Avps with(@Nullable T value, Function<T, Avp> encoder) {
        return value == null ? this : with(encoder.apply(value));
    }

    public <T> Avps withEach(List<T> values, Function<T, Avp> encoder) {
        ImmutableList.Builder<Avp> more = extended(values.size());
        for (T value : values) {
            more.add(encoder.apply(value));
        }
        return new Avps(more.build());
    }

    public Avps without(AvpType type) {
        if (!has(type)) {
            return this;
        }
        List<Avp> kept = new ArrayList<>(all);
        kept.removeIf(type::matches);
        return new Avps(kept);
    }

    public boolean has(AvpType type) {
        return first(type) != null;
    }

    public <T> List<T> each(AvpType type, Function<Avp, T> reader) {
        if (!has(type)) {
            return List.of();
        }
        List<T> values = new ArrayList<>();
        for (Avp avp : all) {
            if (type.matches(avp)) {
                values.add(read(type, avp, reader));
            }
        }
        return Collections.unmodifiableList(values);
    }

    public <T> Optional<T> find(AvpType type, Function<Avp, T> reader) {
        return Optional.ofNullable(optional(type, reader));
    }

    public <T> @Nullable T optional(AvpType type, Function<Avp, T> reader) {
        Avp avp = first(type);
        return avp == null ? null : read(type, avp, reader);
    }

    public <T> T required(AvpType type, Function<Avp, T> reader) {
        T value = optional(type, reader);
        if (value == null) {
            throw failed(Result.MISSING_AVP, type.name() + " is missing", type.of(0));
        }
        return value;
    }

    private ImmutableList.Builder<Avp> extended(int more) {
        return ImmutableList.<Avp>builderWithExpectedSize(all.size() + more).addAll(all);
    }

    private @Nullable Avp first(AvpType type) {
        for (int i = 0, size = all.size(); i < size; i++) {
            Avp avp = all.get(i);
            if (type.matches(avp)) {
                return avp;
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
