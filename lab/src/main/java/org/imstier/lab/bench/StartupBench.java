package org.imstier.lab.bench;

import com.google.common.base.Stopwatch;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.Apn;
import org.imstier.lab.load.EndToEndCalls;
import org.imstier.lab.load.GtpLoad;
import org.imstier.lab.stack.ProcessStatus;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.LabException;

/** How soon the whole stack is ready, how much memory it holds while idle, and how long its first call takes. */
record StartupBench(Testbed testbed, BenchOptions options, Report report) {
    private static final Duration IDLE = Duration.ofSeconds(10);
    private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s+(\\d+) kB");
    private static final double MILLIS_PER_SECOND = 1e3;

    void run() throws IOException {
        testbed.stack().prepare();
        for (int round = 0; round < options.rounds; round++) {
            Stopwatch starting = Stopwatch.createStarted();
            testbed.up(StackOptions.DEFAULT, TierBench.EVERYTHING);
            report.add("readySeconds", starting.elapsed().toMillis() / MILLIS_PER_SECOND);
            Uninterruptibles.sleepUninterruptibly(IDLE);
            addMemory();
            addFirstCall(2 * round);
            testbed.stack().down();
        }
        report.note(
                "The time is from the start of Redis, with the class data archive made. Memory is read 10 s later.");
        report.note("It leaves out the lab's core. Separate processes each count the archive, which they share.");
    }

    private void addMemory() throws IOException {
        double total = 0;
        for (ProcessStatus process : testbed.stack().status()) {
            if (!process.name().equals("core")) {
                double mib = (double) residentKib(process) / MemoryProbe.KIB;
                report.add("residentMib." + process.name(), mib);
                total += mib;
            }
        }
        report.add("residentMib", total);
    }

    private void addFirstCall(int firstUe) throws IOException {
        try (EndToEndCalls calls = new EndToEndCalls(new Apn("ims"), testbed.scheduler(), testbed.clock())) {
            Stopwatch joining = Stopwatch.createStarted();
            GtpLoad.Attached caller = calls.join(firstUe).join();
            report.add("firstAttachAndRegisterMs", (double) joining.elapsed().toMillis());
            List<GtpLoad.Attached> ues = List.of(caller, calls.join(firstUe + 1).join());
            calls.pair(ues);
            Stopwatch calling = Stopwatch.createStarted();
            calls.establish(() ->
                            report.add("firstCallMs", (double) calling.elapsed().toMillis()))
                    .thenCompose(Supplier::get)
                    .join();
            calls.unpair();
        } catch (CompletionException e) {
            report.fail("the first call: " + Futures.describe(e));
        }
    }

    private static long residentKib(ProcessStatus process) throws IOException {
        Matcher resident =
                RESIDENT.matcher(Files.readString(Path.of("/proc", String.valueOf(process.pid()), "status")));
        if (!resident.find()) {
            throw new LabException(process.name() + " has ended");
        }
        return Long.parseLong(resident.group(1));
    }
}
