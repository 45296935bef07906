package org.imstier.lab.demo;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.net.URI;
import java.time.Duration;
import java.util.function.Consumer;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.extension.Extension;
import org.imstier.gtp.extension.Extensions;
import org.imstier.gtp.tunnel.CommonFlags;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.Sgsn;
import org.imstier.lab.sim.Ue;
import org.imstier.lab.support.EventReader;
import org.imstier.lab.support.RestClient;
import tools.jackson.databind.JsonNode;

/** An activation that takes too long, and a UE that a packet wakes. */
public final class PushStory {
    private static final int PORT = 7_000;
    private static final Duration POLICY_DELAY = Duration.ofMillis(2_500);

    private final Sgsn sgsn;
    private final RestClient rest;
    private final Consumer<Duration> delayPolicy;
    private final Consumer<String> section;
    private final Checks checks;

    /**
     * @param sgsn one that waits for two seconds
     * @param delayPolicy holds up the next request to a PDF
     */
    public PushStory(
            Sgsn sgsn,
            RestClient rest,
            Consumer<Duration> delayPolicy,
            Consumer<String> section,
            Consumer<String> note) {
        this.sgsn = sgsn;
        this.rest = rest;
        this.delayPolicy = delayPolicy;
        this.section = section;
        this.checks = new Checks(rest, note);
    }

    public void run() {
        MobileStation grace = station("grace", 121);
        MobileStation app = station("app", 122);

        section.accept(
                "14. Grace's SGSN says that it waits 2 s, and the PDF is slower. The gateway gives up in time, and nothing is left.");
        delayPolicy.accept(POLICY_DELAY);
        GtpMessage refusal = grace.tryToAttach(EndUserAddress.DYNAMIC_IPV4, CommonFlags.NONE);
        checks.expect(
                "the gateway says that it gave up",
                true,
                Extensions.DEFAULT.find(refusal, Extension.GaveUp.class).isPresent());
        Uninterruptibles.sleepUninterruptibly(POLICY_DELAY.dividedBy(2));
        checks.expect("GET /ues/" + grace.imsi(), 404, rest.ue(grace.imsi()).status());

        section.accept(
                "15. Grace attaches and leaves. A push application's packet wakes her, at the address that it knows.");
        app.attach(EndUserAddress.DYNAMIC_DUAL_STACK, new CommonFlags(true, false));
        grace.attach();
        IpAddress known = grace.address();
        grace.deactivate(MobileStation.PRIMARY);
        Octets message = push(app, known);
        grace.attach(grace.expectNotification().address(), CommonFlags.NONE);
        checks.expect(
                "the packet that waited reaches Grace",
                true,
                grace.receive(message).isPresent());
        grace.deactivate(MobileStation.PRIMARY);

        section.accept(
                "16. This time she comes back with IPv6 alone. The application reads that on the event stream, and sends again.");
        try (EventReader events = rest.follow(URI.create(RestClient.GATEWAY_ROOT + "/push/events"))) {
            push(app, known);
            grace.expectNotification();
            grace.attach(EndUserAddress.DYNAMIC_IPV6, CommonFlags.NONE);
            JsonNode ending = events.next(event -> event.type().equals("push")
                            && event.data().path("outcome").asString().equals("NEW_ADDRESS"))
                    .data();
            IpAddress moved = IpAddress.of(ending.at("/addresses/0").asString());
            checks.expect("the address in the event", grace.address(), moved);
            checks.expect(
                    "the second packet reaches Grace",
                    true,
                    grace.receive(push(app, moved)).isPresent());
        }
        grace.deactivate(MobileStation.PRIMARY);
        app.deactivate(MobileStation.PRIMARY);
    }

    private MobileStation station(String name, int number) {
        return Ue.newStation(sgsn, name, number);
    }

    @CanIgnoreReturnValue
    private static Octets push(MobileStation app, IpAddress to) {
        return app.sendTo(MobileStation.PRIMARY, to, PORT);
    }
}
