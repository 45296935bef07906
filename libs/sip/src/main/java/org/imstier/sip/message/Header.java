package org.imstier.sip.message;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.imstier.common.data.Text;
import org.jspecify.annotations.Nullable;

/** One header line. Its value has a character for each octet, so it leaves as it came whatever its encoding. */
public final class Header {
    private final String name;
    private final String fullName;
    private final long nameBit;
    private final String value;
    /** The value as it was last parsed. That is immutable, so a race between threads only repeats the work. */
    private @Nullable Object parsed;

    /** @param name as it was written, which may be the compact form */
    public Header(String name, String value) {
        checkArgument(value.indexOf('\r') < 0 && value.indexOf('\n') < 0, "a header value is one line");
        this.name = name;
        this.fullName = HeaderNames.inFull(name);
        this.nameBit = HeaderNames.bitOf(fullName);
        this.value = value;
    }

    /** A miscellaneous warning (RFC 3261 20.43). */
    public static Header warning(String agent, String text) {
        return new Header("Warning", "399 " + agent + " " + Parameters.quote(Text.printable(text)));
    }

    /** Why a request is sent (RFC 3326). */
    public static Header reason(Status cause, String text) {
        return new Header("Reason", "SIP;cause=" + cause.code() + ";text=" + Parameters.quote(Text.printable(text)));
    }

    public String name() {
        return name;
    }

    public String value() {
        return value;
    }

    public boolean is(String otherFullName) {
        return fullName.length() == otherFullName.length()
                && (fullName.equals(otherFullName) || Ascii.equalsIgnoreCase(fullName, otherFullName));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Header that && name.equals(that.name) && value.equals(that.value);
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, value);
    }

    @Override
    public String toString() {
        return name + ": " + value;
    }

    long nameBit() {
        return nameBit;
    }

    /** Null if the value is no address. */
    @Nullable
    NameAddress asAddress() {
        return parsed instanceof NameAddress known ? known : keep(NameAddress.tryParse(value));
    }

    /** Null if the value is no CSeq. */
    @Nullable
    CSeq asCSeq() {
        return parsed instanceof CSeq known ? known : keep(CSeq.tryParse(value));
    }

    /** The first of the line's values; null if that is no Via. */
    @Nullable
    Via asVia() {
        if (parsed instanceof Via known) {
            return known;
        }
        List<String> values = Syntax.split(value, ',');
        return values.isEmpty() ? null : keep(Via.tryParse(values.get(0)));
    }

    private <T> @Nullable T keep(Optional<T> result) {
        T found = result.orElse(null);
        parsed = found;
        return found;
    }
}
