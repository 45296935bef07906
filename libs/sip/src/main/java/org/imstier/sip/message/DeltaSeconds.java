package org.imstier.sip.message;

import java.math.BigInteger;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;

/** A time in whole seconds, as in Expires. */
public final class DeltaSeconds {
    /** RFC 3261 10.2.1.1: a greater value counts as this one. */
    private static final BigInteger MAX = BigInteger.valueOf(0xFFFF_FFFFL);

    private static final Pattern FORM = Pattern.compile("[0-9]{1,40}");

    private DeltaSeconds() {}

    public static Optional<Duration> tryParse(String text) {
        return FORM.matcher(text).matches()
                ? Optional.of(Duration.ofSeconds(new BigInteger(text).min(MAX).longValue()))
                : Optional.empty();
    }

    /** The time of a header such as Expires or Session-Expires, whatever parameters follow it. */
    public static Optional<Duration> of(Headers headers, String name) {
        return headers.first(name)
                .flatMap(line -> tryParse(Parameters.parse(line).head()));
    }

    /** A contact's own time, or else that of its message (RFC 3261 10.2.1.1). */
    public static Optional<Duration> ofContact(NameAddress contact, Headers headers) {
        return contact.parameters()
                .get("expires")
                .flatMap(DeltaSeconds::tryParse)
                .or(() -> of(headers, "Expires"));
    }
}
