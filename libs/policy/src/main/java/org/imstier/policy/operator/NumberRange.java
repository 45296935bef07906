package org.imstier.policy.operator;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** IMSIs or MSISDNs from one to another of the same length, or all that begin with the same digits. */
public record NumberRange(String first, String last, boolean isPrefix) {
    private static final Pattern FORM =
            Pattern.compile("\\+?([0-9]{1,15})(?:(\\*)|\\h*(?:[-\u2013]|\\.\\.)\\h*\\+?([0-9]{1,15}))?");

    /** Reads {@code 00101*}, {@code 001010000000001-001010000000999}, or one number. */
    public static NumberRange parse(String text) {
        Matcher range = FORM.matcher(text);
        checkArgument(range.matches(), "'%s' is not a number, FIRST-LAST or PREFIX*", text);
        String first = range.group(1);
        String last = requireNonNullElse(range.group(3), first);
        checkArgument(first.length() == last.length(), "the ends of '%s' differ in length", text);
        checkArgument(first.compareTo(last) <= 0, "'%s' ends before it begins", text);
        return new NumberRange(first, last, range.group(2) != null);
    }

    boolean contains(String digits) {
        return isPrefix
                ? digits.startsWith(first)
                : digits.length() == first.length() && digits.compareTo(first) >= 0 && digits.compareTo(last) <= 0;
    }
}
