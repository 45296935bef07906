package org.imstier.common.id;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.CharMatcher;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.net.IpAddress;

/** Takes off what people, and the pages that they copy from, put round a subscriber's name. */
public final class TypedNames {
    private static final CharMatcher INVISIBLE = CharMatcher.inRange('\u200b', '\u200f')
            .or(CharMatcher.inRange('\u202a', '\u202e'))
            .or(CharMatcher.is('\ufeff'));
    private static final CharMatcher DASHES =
            CharMatcher.inRange('\u2010', '\u2015').or(CharMatcher.is('\u2212'));
    private static final Pattern NAME_ADDRESS = Pattern.compile("[^<>]*<([^<>]+)>.*");
    private static final Pattern LABEL = Pattern.compile("(?i)^((imsi|msisdn)[ :=-]+|call-id: *)");
    private static final Pattern WITH_PORT_OR_LENGTH = Pattern.compile("([0-9.]+|\\[.+\\]):[0-9]+|(.+)/[0-9]+");

    private TypedNames() {}

    public static String bare(String typed) {
        String text =
                CharMatcher.whitespace().trimAndCollapseFrom(DASHES.replaceFrom(INVISIBLE.removeFrom(typed), '-'), ' ');
        Matcher bracketed = NAME_ADDRESS.matcher(text);
        return bracketed.matches() ? bracketed.group(1) : LABEL.matcher(text).replaceFirst("");
    }

    static Optional<IpAddress> addressIn(String text) {
        Matcher longer = WITH_PORT_OR_LENGTH.matcher(text);
        return IpAddress.tryParse(longer.matches() ? requireNonNullElse(longer.group(1), longer.group(2)) : text);
    }
}
