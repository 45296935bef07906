package org.imstier.common.data;

import com.google.common.base.CharMatcher;

/** Keeps text from the network from becoming anything but text. */
public final class Text {
    private static final int MAX_LENGTH = 300;
    private static final CharMatcher UNPRINTABLE = CharMatcher.inRange(' ', '~').negate();

    private Text() {}

    /** One bounded line of printable ASCII, safe in a log, a header value or a terminal. */
    public static String printable(String text) {
        String bounded = text.length() <= MAX_LENGTH ? text : text.substring(0, MAX_LENGTH) + "...";
        return UNPRINTABLE.replaceFrom(bounded, '?');
    }
}
