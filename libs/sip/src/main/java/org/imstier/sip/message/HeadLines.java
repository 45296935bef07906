package org.imstier.sip.message;

import org.jspecify.annotations.Nullable;

/** The lines of a message's head, in turn and in place. Empty lines are skipped, and any line end will do. */
final class HeadLines {
    private final String head;
    /** The next of each kind of line end. They are kept so that a head with only one kind is searched only once. */
    private int carriageReturn = -1;

    private int lineFeed = -1;
    private int next;

    private String text = "";
    private int start;
    private int end;

    HeadLines(String head) {
        this.head = head;
        skipLineEnds();
    }

    /** Moves to the next line, if there is one. */
    boolean advance() {
        if (next == head.length()) {
            return false;
        }
        text = head;
        start = next;
        end = takeLine();
        if (isContinued()) {
            unfold();
        }
        return true;
    }

    String line() {
        return text.substring(start, end);
    }

    /** Null if the line has no name. */
    @Nullable
    Header header() {
        int colon = start;
        while (colon < end && text.charAt(colon) != ':') {
            colon++;
        }
        String name = colon == end ? null : HeaderNames.read(text, start, colon);
        return name == null ? null : new Header(name, Syntax.trimmed(text, colon + 1, end));
    }

    /** A line that begins with a blank continues the one before it (RFC 3261 7.3.1). */
    private boolean isContinued() {
        return next < head.length() && Syntax.isBlank(head.charAt(next));
    }

    private void unfold() {
        StringBuilder whole = new StringBuilder(line());
        while (isContinued()) {
            int first = Syntax.skipBlanks(head, next);
            whole.append(' ').append(head, first, takeLine());
        }
        text = whole.toString();
        start = 0;
        end = text.length();
    }

    /** @return where the line that was next ends */
    private int takeLine() {
        carriageReturn = carriageReturn < next ? find('\r') : carriageReturn;
        lineFeed = lineFeed < next ? find('\n') : lineFeed;
        int lineEnd = Math.min(carriageReturn, lineFeed);
        next = lineEnd;
        skipLineEnds();
        return lineEnd;
    }

    private int find(char lineEnd) {
        int found = head.indexOf(lineEnd, next);
        return found < 0 ? head.length() : found;
    }

    private void skipLineEnds() {
        while (next < head.length() && (head.charAt(next) == '\r' || head.charAt(next) == '\n')) {
            next++;
        }
    }
}
