package org.imstier.lab.wire;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.imstier.common.data.Text;
import org.imstier.lab.wire.WireEvent.Lane;

/** Prints each message as an arrow between its nodes, as it is seen. */
public record Ladder(PrintStream out) implements Consumer<WireEvent> {
    private static final int LANE_WIDTH = 7;
    private static final int MARGIN = 2;

    public synchronized void section(String title) {
        StringBuilder heading = new StringBuilder();
        for (Lane lane : Lane.values()) {
            int start = column(lane) - (lane.title().length() - 1) / 2;
            heading.append(" ".repeat(Math.max(1, start - heading.length()))).append(lane.title());
        }
        out.printf("%n%s%n%s%n", title, heading);
    }

    public synchronized void note(String text) {
        out.println(new String(lanes()) + text);
    }

    @Override
    public synchronized void accept(WireEvent event) {
        char[] line = lanes();
        int from = column(event.from());
        int to = column(event.to());
        Arrays.fill(line, Math.min(from, to) + 1, Math.max(from, to), '-');
        line[to > from ? to - 1 : to + 1] = to > from ? '>' : '<';
        int master = column(Lane.MASTER);
        if (Math.min(from, to) < master && master < Math.max(from, to)) {
            line[master] = 'o';
        }
        out.println(new String(line) + Text.printable(event.summary()));
        event.details().forEach(detail -> note("  " + Text.printable(detail)));
    }

    private static char[] lanes() {
        char[] line = new char[column(Lane.PDF_2) + MARGIN + 1];
        Arrays.fill(line, ' ');
        Stream.of(Lane.values()).forEach(lane -> line[column(lane)] = '|');
        return line;
    }

    private static int column(Lane lane) {
        return MARGIN + LANE_WIDTH * List.of(Lane.values()).indexOf(lane);
    }
}
