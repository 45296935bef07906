package org.imstier.lab.bench;

import com.google.common.primitives.Doubles;
import com.google.common.xml.XmlEscapers;
import com.google.errorprone.annotations.FormatMethod;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Draws latency against load as SVG: a panel for each benchmark, and in it two lines for each server. */
final class LatencyPlot {
    private static final int PANEL_WIDTH = 400;
    private static final int HEIGHT = 360;
    private static final int LEFT = 56;
    private static final int RIGHT = 376;
    private static final int TOP = 76;
    private static final int BOTTOM = 316;

    /** The axis runs from 0.1 ms to 1 s. */
    private static final int LOWEST_POWER = -1;

    private static final int HIGHEST_POWER = 3;
    private static final List<String> COLOURS = List.of("#c4682b", "#2a5f9e");

    private final StringBuilder svg = new StringBuilder();

    private LatencyPlot() {}

    /** @param panels the curves of each benchmark, by its name */
    static String of(Map<String, Map<String, List<Report.Point>>> panels) {
        LatencyPlot plot = new LatencyPlot();
        plot.add(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12' role='img'>",
                PANEL_WIDTH * panels.size(), HEIGHT);
        plot.add("<title>Latency against load</title><rect width='100%%' height='100%%' fill='#fff'/>");
        int left = 0;
        for (var panel : panels.entrySet()) {
            plot.add("<g transform='translate(%d)'>", left);
            plot.panel(panel.getKey(), panel.getValue());
            plot.add("</g>");
            left += PANEL_WIDTH;
        }
        plot.add("</svg>");
        return plot.svg.toString();
    }

    private void panel(String name, Map<String, List<Report.Point>> curves) {
        int highest = curves.values().stream()
                .flatMap(List::stream)
                .mapToInt(Report.Point::perSecond)
                .max()
                .orElse(1);
        add("<text x='%d' y='18' font-weight='bold'>bench %s: p99, and the median dashed</text>", LEFT, name);
        for (int power = LOWEST_POWER; power <= HIGHEST_POWER; power++) {
            double y = yOf(Math.pow(10, power));
            add("<path d='M%d %.0fH%d' stroke='#ddd'/>", LEFT, y, RIGHT);
            add(
                    "<text x='%d' y='%.0f' text-anchor='end'>%s ms</text>",
                    LEFT - 4, y + 4, BigDecimal.ONE.scaleByPowerOfTen(power).toPlainString());
        }
        for (int quarter = 0; quarter <= 4; quarter++) {
            add(
                    "<text x='%d' y='%d' text-anchor='middle'>%d</text>",
                    LEFT + (RIGHT - LEFT) * quarter / 4, BOTTOM + 16, highest * quarter / 4);
        }
        add(
                "<text x='%d' y='%d' text-anchor='middle'>a second; a line ends before the first rate with a failure</text>",
                (LEFT + RIGHT) / 2, BOTTOM + 34);
        int number = 0;
        for (var curve : curves.entrySet()) {
            String colour = COLOURS.get(number % COLOURS.size());
            add(
                    "<text x='%d' y='%d' fill='%s'>%s</text>",
                    LEFT,
                    38 + 16 * number++,
                    colour,
                    XmlEscapers.xmlContentEscaper().escape(curve.getKey()));
            line(curve.getValue(), Report.Point::p99Ms, highest, colour, "none");
            line(curve.getValue(), Report.Point::p50Ms, highest, colour, "4 3");
        }
    }

    private void line(
            List<Report.Point> points,
            ToDoubleFunction<Report.Point> latency,
            int highest,
            String colour,
            String dashes) {
        String corners = points.stream()
                .map(point -> (LEFT + (RIGHT - LEFT) * point.perSecond() / highest) + ","
                        + Math.round(yOf(latency.applyAsDouble(point))))
                .collect(Collectors.joining(" "));
        add(
                "<polyline points='%s' fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s'/>",
                corners, colour, dashes);
    }

    private static double yOf(double millis) {
        double power = Doubles.constrainToRange(Math.log10(millis), LOWEST_POWER, HIGHEST_POWER);
        return BOTTOM - (BOTTOM - TOP) * (power - LOWEST_POWER) / (HIGHEST_POWER - LOWEST_POWER);
    }

    @FormatMethod
    private void add(String element, Object... values) {
        svg.append(String.format(Locale.ROOT, element, values)).append('\n');
    }
}
