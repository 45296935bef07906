package org.imstier.lab.demo;

import java.io.IOException;
import java.io.PrintStream;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.Sgsn;
import org.imstier.lab.sim.SgsnOptions;
import org.imstier.lab.stack.LocalStack;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.RestClient;
import org.imstier.lab.wire.DiameterTap;
import org.imstier.lab.wire.Ladder;

/** Runs the story on a stack of its own, which it stops again whatever happens. */
public final class Demo {
    private static final IpAddress SGSN = IpAddress.of("127.0.0.3");

    private static final IpAddress SHORT_WAIT_SGSN = IpAddress.of("127.0.0.4");

    private Demo() {}

    public static void run(LocalStack stack, PrintStream out, Clock clock) throws IOException {
        Ladder ladder = new Ladder(out);
        try (DiameterTap tap = new DiameterTap(StackOptions.DIAMETER_PORT, ladder);
                Sgsn sgsn = new Sgsn(SGSN, ladder, clock);
                Sgsn shortWait =
                        new Sgsn(SHORT_WAIT_SGSN, SgsnOptions.DEFAULT.waiting(Duration.ofSeconds(2)), ladder, clock)) {
            stack.downAfter(() -> {
                out.println("Starting the local stack. Its logs go to "
                        + stack.data().root());
                stack.up(new StackOptions(null, List.of(), tap.open()));
                sgsn.open();
                out.printf(
                        "%nEach arrow is a message seen on a socket: SIP at the UEs, GTP at the SGSN, Diameter at the PDFs."
                                + "%nAn 'o' marks one that the master routed. Rates are uplink/downlink.%n");
                RestClient rest = new RestClient(stack.data().apiKey());
                Stage stage = new Stage(sgsn, rest, ladder);
                new Story(stage).run();
                new GroupStory(stage).run();
                shortWait.open();
                new PushStory(new Stage(shortWait, rest, ladder), tap::delayNext).run();
                new IpsecStory(stage).run();
            });
        }
        out.println("Every step went as it should.");
    }
}
