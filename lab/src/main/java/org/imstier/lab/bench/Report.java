package org.imstier.lab.bench;

import com.google.common.math.Quantiles;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import org.imstier.lab.load.Load;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Each figure of a benchmark, with a value for each round. */
final class Report {
    private final Map<String, List<Double>> figures = new LinkedHashMap<>();
    private final List<String> failures = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final Map<String, List<Point>> curves = new LinkedHashMap<>();
    private final PrintStream progress;

    /** The latency at one rate. */
    record Point(int perSecond, double p50Ms, double p99Ms) {}

    Report(PrintStream progress) {
        this.progress = progress;
    }

    void add(String figure, double value) {
        figures.computeIfAbsent(figure, unused -> new ArrayList<>()).add(value);
        progress.printf(Locale.ROOT, "  %s %s%n", figure, rounded(value));
    }

    /** Adds a round's latencies, and its failures if it had any. */
    void add(Load.Result round) {
        add("p50Ms", round.p50Ms());
        add("p99Ms", round.p99Ms());
        add("failedInRound", round.failed());
        if (round.failed() > 0) {
            fail(round.failed() + " of " + round.offered() + ": " + round.failures());
        }
    }

    /**
     * Offers one rate after the other, up to the first at which work fails, and notes the latency at each before that.
     */
    void curve(String server, List<Integer> rates, IntFunction<Load.Result> offer) {
        for (int rate : rates) {
            Load.Result result = offer.apply(rate);
            progress.printf(
                    Locale.ROOT,
                    "  %s at %d/s: p99 %s ms, %d failed%n",
                    server,
                    rate,
                    rounded(result.p99Ms()),
                    result.failed());
            if (result.failed() > 0) {
                return;
            }
            curves.computeIfAbsent(server, unused -> new ArrayList<>())
                    .add(new Point(rate, result.p50Ms(), result.p99Ms()));
        }
    }

    Map<String, List<Point>> curves() {
        return curves;
    }

    void fail(String reason) {
        failures.add(reason);
        progress.println("  failed: " + reason);
    }

    void note(String text) {
        notes.add(text);
    }

    boolean hasFailed() {
        return !failures.isEmpty();
    }

    /** A figure is its median; {@code spread} has its least and its most. */
    JsonNode toJson() {
        ObjectNode json = JsonMapper.shared().createObjectNode().put("failed", hasFailed());
        figures.forEach((name, values) -> json.put(name, rounded(median(values))));
        ObjectNode spread = json.putObject("spread");
        figures.forEach((name, values) ->
                spread.putArray(name).add(rounded(Collections.min(values))).add(rounded(Collections.max(values))));
        if (!curves.isEmpty()) {
            json.putPOJO("latencyByRate", curves);
        }
        failures.forEach(json.putArray("failures")::add);
        notes.forEach(json.putArray("notes")::add);
        return json;
    }

    void print(PrintStream out) {
        figures.forEach((name, values) -> out.printf(
                "  %-52s %10s%s%n",
                name,
                rounded(median(values)),
                values.size() == 1
                        ? ""
                        : "  (" + rounded(Collections.min(values)) + " to " + rounded(Collections.max(values)) + ")"));
        notes.forEach(note -> out.println("  " + note));
        failures.forEach(failure -> out.println("  FAILED: " + failure));
    }

    private static double median(List<Double> values) {
        return Quantiles.median().compute(values);
    }

    private static BigDecimal rounded(double value) {
        return BigDecimal.valueOf(value).setScale(Math.abs(value) >= 100 ? 0 : 2, RoundingMode.HALF_EVEN);
    }
}
