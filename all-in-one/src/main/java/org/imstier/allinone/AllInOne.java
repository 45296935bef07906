package org.imstier.allinone;

import java.util.List;
import java.util.concurrent.CompletionException;
import org.imstier.gateway.GatewayAdapter;
import org.imstier.master.MasterPdfService;
import org.imstier.pcscf.PCscfService;
import org.imstier.pdf.PdfService;
import org.imstier.service.ServiceProgram;
import org.imstier.service.SharedProcess;
import org.imstier.token.TokenService;
import org.springframework.boot.SpringApplication;

/** Runs the services that its arguments name. Since one class path serves them all, so does one class data archive. */
public final class AllInOne {
    private static final String USAGE =
            "Usage: java -jar all-in-one.jar [--SETTING=VALUE]... (SERVICE [--SETTING=VALUE]...)...";

    /** Each wave is there before the next, whose services need it, and stops after it. */
    private static final List<List<ServiceProgram>> WAVES = List.of(
            List.of(MasterPdfService.PROGRAM, TokenService.PROGRAM),
            List.of(PdfService.PROGRAM, PCscfService.PROGRAM, GatewayAdapter.PROGRAM));

    private AllInOne() {}

    public static void main(String[] args) {
        Lineup lineup;
        try {
            lineup = Lineup.parse(
                    List.of(args), WAVES.stream().flatMap(List::stream).toList());
        } catch (IllegalArgumentException e) {
            System.err.println("all-in-one: " + e.getMessage() + System.lineSeparator() + USAGE);
            System.exit(2);
            return;
        }
        if (lineup.entries().size() == 1) {
            Lineup.Entry only = lineup.entries().get(0);
            only.service().run(only.settings().toArray(String[]::new));
        } else {
            runTogether(lineup);
        }
    }

    private static void runTogether(Lineup lineup) {
        RunningServices running = new RunningServices(new SharedProcess("all-in-one", lineup.common()));
        // These handlers run before logging ends, which a hook of our own could not count on.
        SpringApplication.getShutdownHandlers().add(running::close);
        try {
            for (List<ServiceProgram> wave : WAVES) {
                running.start(lineup.entries().stream()
                        .filter(entry -> wave.contains(entry.service()))
                        .toList());
            }
        } catch (CompletionException alreadyLogged) {
            // The services that did start would keep a process alive that lacks one.
            System.exit(1);
        }
    }
}
