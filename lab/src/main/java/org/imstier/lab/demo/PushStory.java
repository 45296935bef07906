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
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.support.EventReader;
import org.imstier.lab.support.RestClient;
import tools.jackson.databind.JsonNode;

/**
 * An activation that takes too long, and a UE that a packet wakes.
 *
 * @param stage its SGSN waits for two seconds
 * @param delayPolicy holds up the next request to a PDF
 */
record PushStory(Stage stage, Consumer<Duration> delayPolicy) {
    private static final int PORT = 7_000;
    private static final Duration POLICY_DELAY = Duration.ofMillis(2_500);

    void run() {
        MobileStation grace = LabUe.newStation(stage.sgsn(), "grace", 121);
        MobileStation app = LabUe.newStation(stage.sgsn(), "app", 122);

        stage.begin(
                "14. Grace's SGSN says that it waits 2 s, and the PDF is slower. The gateway gives up in time, and nothing is left.");
        delayPolicy.accept(POLICY_DELAY);
        GtpMessage refusal = grace.tryToAttach(EndUserAddress.DYNAMIC_IPV4, CommonFlags.NONE);
        stage.expect(
                "the gateway says that it gave up",
                true,
                Extensions.DEFAULT.find(refusal, Extension.GaveUp.class).isPresent());
        Uninterruptibles.sleepUninterruptibly(POLICY_DELAY.dividedBy(2));
        stage.expectUnknown(grace.imsi());

        stage.begin(
                "15. Grace attaches and leaves. A push application's packet wakes her, at the address that it knows.");
        app.attach(EndUserAddress.DYNAMIC_DUAL_STACK, new CommonFlags(true, false));
        grace.attach();
        IpAddress known = grace.address();
        grace.deactivate(MobileStation.PRIMARY);
        Octets message = push(app, known);
        grace.attach(grace.expectNotification().address(), CommonFlags.NONE);
        stage.expect(
                "the packet that waited reaches Grace",
                true,
                grace.receive(message).isPresent());
        grace.deactivate(MobileStation.PRIMARY);

        stage.begin(
                "16. This time she comes back with IPv6 alone. The application reads that on the event stream, and sends again.");
        try (EventReader events = stage.rest().follow(URI.create(RestClient.GATEWAY_ROOT + "/push/events"))) {
            push(app, known);
            grace.expectNotification();
            grace.attach(EndUserAddress.DYNAMIC_IPV6, CommonFlags.NONE);
            JsonNode ending = events.next(event -> event.type().equals("push")
                            && event.data().path("outcome").asString().equals("NEW_ADDRESS"))
                    .data();
            IpAddress moved = IpAddress.of(ending.at("/addresses/0").asString());
            stage.expect("the address in the event", grace.address(), moved);
            stage.expect(
                    "the second packet reaches Grace",
                    true,
                    grace.receive(push(app, moved)).isPresent());
        }
        grace.deactivate(MobileStation.PRIMARY);
        app.deactivate(MobileStation.PRIMARY);
    }

    @CanIgnoreReturnValue
    private static Octets push(MobileStation app, IpAddress to) {
        return app.sendTo(MobileStation.PRIMARY, to, PORT);
    }
}
