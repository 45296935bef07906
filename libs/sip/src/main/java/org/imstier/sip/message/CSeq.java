package org.imstier.sip.message;

import java.util.Optional;

/** The number and the method of a request (RFC 3261 20.16). */
public record CSeq(long number, String method) {
    private static final long MAX_NUMBER = 9_999_999_999L;

    static Optional<CSeq> tryParse(String value) {
        int blank = Syntax.endOfWord(value, 0);
        long number = Syntax.number(value, 0, blank, MAX_NUMBER);
        int method = Syntax.skipBlanks(value, blank);
        return number != Syntax.NO_NUMBER
                        && method < value.length()
                        && Syntax.endOfWord(value, method) == value.length()
                ? Optional.of(new CSeq(number, value.substring(method)))
                : Optional.empty();
    }

    @Override
    public String toString() {
        return number + " " + method;
    }
}
