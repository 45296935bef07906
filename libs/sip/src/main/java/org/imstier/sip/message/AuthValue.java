package org.imstier.sip.message;

import java.util.function.UnaryOperator;

/** A challenge or credentials (RFC 3261 22): a scheme, and parameters that commas separate. */
public record AuthValue(String scheme, Parameters parameters) {
    public static AuthValue parse(String line) {
        int blank = Syntax.BLANK.indexIn(line);
        int end = blank < 0 ? line.length() : blank;
        return new AuthValue(line.substring(0, end), new Parameters(Syntax.split(line.substring(end), ',')));
    }

    /** Changes the parameters of a line. One that needs no change keeps its exact text. */
    public static String edit(String line, UnaryOperator<Parameters> change) {
        AuthValue value = parse(line);
        Parameters changed = change.apply(value.parameters);
        return changed.equals(value.parameters) ? line : value.scheme + " " + String.join(", ", changed.items());
    }
}
