package org.imstier.lab.bench;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.imstier.lab.support.LabException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How hard and how long a benchmark runs. */
public final class BenchOptions {
    @Option(
            names = "--rate",
            description =
                    "Calls, requests or pairs a second. Default: pcscf 1000, ipsec 100, tier 300, policy 4000, gateway 1500, scale 40.")
    @Nullable
    Integer rate;

    @Option(names = "--seconds", defaultValue = "20", description = "The length of a round. Default: ${DEFAULT-VALUE}.")
    int seconds;

    @Option(names = "--rounds", defaultValue = "3", description = "Default: ${DEFAULT-VALUE}.")
    int rounds;

    @Option(
            names = "--warm-up",
            paramLabel = "SECONDS",
            defaultValue = "60",
            description = "Work that is not measured. Default: ${DEFAULT-VALUE}.")
    int warmUp;

    @Option(
            names = "--ues",
            defaultValue = "100000",
            description = "For scale, which begins with a tenth. Default: ${DEFAULT-VALUE}.")
    int ues;

    @Option(
            names = "--c2",
            negatable = true,
            description = "Turns the JVM's optimizing compiler on or off. Default: as jvm.options has it.")
    @Nullable
    Boolean c2;

    @Option(
            names = "--plot",
            paramLabel = "FILE",
            description =
                    "Also steps through rates, and draws the latency at each as SVG. For policy, pcscf and gateway.")
    @Nullable
    Path plot;

    @Option(names = "--one-process", description = "Runs the services in one JVM. For policy, tier, scale and startup.")
    boolean oneProcess;

    @Option(
            names = "--packets",
            paramLabel = "KIND",
            split = ",",
            description =
                    "For gateway: measures only packets, which are plain (best effort) or authorized (through a gate and a policer).")
    Set<GatewayBench.Packets> packets = EnumSet.noneOf(GatewayBench.Packets.class);

    @Option(names = "--json", description = "Prints the result as JSON. Progress goes to the standard error.")
    boolean json;

    void check() {
        if (requireNonNullElse(rate, 4) < 4
                || seconds < 1
                || rounds < 1
                || warmUp < 0
                || ues < 5_000
                || ues > 250_000) {
            throw new LabException(
                    "--rate is at least 4, --seconds and --rounds at least 1, --warm-up at least 0, and --ues 5000 to 250000");
        }
    }

    /** What is to differ from the options that the services are shipped with. */
    List<String> jvmOptions() {
        return c2 == null ? List.of() : List.of("-XX:TieredStopAtLevel=" + (c2 ? 4 : 1));
    }

    int rateOr(int usual) {
        return requireNonNullElse(rate, usual);
    }

    Duration round() {
        return Duration.ofSeconds(seconds);
    }

    Duration warmUp() {
        return Duration.ofSeconds(warmUp);
    }
}
