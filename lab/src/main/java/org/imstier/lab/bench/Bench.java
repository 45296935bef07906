package org.imstier.lab.bench;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.lab.stack.LocalStack;
import org.imstier.lab.support.LabException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs benchmarks, each on a fresh stack of its own. */
public record Bench(Path home, Path data, PrintStream out, PrintStream progress, Clock clock) {

    /** The benchmarks. */
    public enum Kind {
        PCSCF,
        IPSEC,
        TIER,
        POLICY,
        GATEWAY,
        SCALE,
        STARTUP;

        /** The others need the CPU time of one service. */
        private boolean fits(BenchOptions options) {
            return !options.oneProcess
                    || EnumSet.of(TIER, POLICY, SCALE, STARTUP).contains(this);
        }
    }

    /**
     * @param chosen none for all that fit the options
     * @return false if any work has failed
     */
    public boolean run(List<Kind> chosen, BenchOptions options) {
        options.check();
        if (!chosen.stream().allMatch(kind -> kind.fits(options))) {
            throw new LabException(
                    "--one-process is for policy, tier, scale and startup: the others measure one service");
        }
        List<Kind> kinds = chosen.isEmpty()
                ? Stream.of(Kind.values()).filter(kind -> kind.fits(options)).toList()
                : chosen;
        Map<String, Report> reports = new LinkedHashMap<>();
        for (Kind kind : kinds) {
            String name = kind.name().toLowerCase(Locale.ROOT);
            progress.println("Benchmark " + name + ". Its logs go to " + data);
            reports.put(name, run(kind, options));
        }
        if (options.plot != null) {
            plot(reports, options.plot);
        }
        if (options.json) {
            Map<String, JsonNode> all = Maps.transformValues(reports, Report::toJson);
            out.println(JsonMapper.shared()
                    .writerWithDefaultPrettyPrinter()
                    .writeValueAsString(all.size() == 1 ? Iterables.getOnlyElement(all.values()) : all));
        } else {
            reports.forEach((name, report) -> {
                out.printf("%n%s: the median of the rounds, and their range%n", name);
                report.print(out);
            });
        }
        return reports.values().stream().noneMatch(Report::hasFailed);
    }

    private void plot(Map<String, Report> reports, Path file) {
        try {
            Files.writeString(
                    file,
                    LatencyPlot.of(Maps.filterValues(
                            Maps.transformValues(reports, Report::curves), curves -> !curves.isEmpty())));
        } catch (IOException e) {
            progress.println("The plot was not written to " + file + ": " + e);
            reports.values().forEach(report -> report.fail("the plot was not written"));
        }
    }

    private Report run(Kind kind, BenchOptions options) {
        Report report = new Report(progress);

        Testbed testbed = new Testbed(
                LocalStack.fresh(home, data, progress, clock).withJvmOptions(options.jvmOptions()), options.oneProcess);
        Thread onInterrupt = new Thread(testbed::close);
        Runtime.getRuntime().addShutdownHook(onInterrupt);
        try (testbed) {
            switch (kind) {
                case PCSCF -> new PCscfBench(testbed, options, report).run();
                case IPSEC -> new IpsecBench(testbed, options, report).run();
                case TIER -> new TierBench(testbed, options, report).run();
                case POLICY -> new PolicyBench(testbed, options, report).run();
                case GATEWAY -> new GatewayBench(testbed, options, report).run();
                case STARTUP -> new StartupBench(testbed, options, report).run();
                case SCALE -> new ScaleBench(testbed, options, report).run();
            }
        } catch (LabException | IOException e) {
            report.fail(Futures.describe(e));
        } finally {
            Runtime.getRuntime().removeShutdownHook(onInterrupt);
        }
        return report;
    }
}
