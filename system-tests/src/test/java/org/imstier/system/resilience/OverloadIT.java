package org.imstier.system.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.system.support.DiameterCodes.FRAMED_IP_ADDRESS;
import static org.imstier.system.support.Pcc.attach;
import static org.imstier.system.support.Pcc.attached;
import static org.imstier.system.support.Pcc.call;
import static org.imstier.system.support.Pcc.detach;
import static org.imstier.system.support.Pcc.newAddress;
import static org.imstier.system.support.RawAvp.avp;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.sip.message.SipRequest;
import org.imstier.store.redis.Redis;
import org.imstier.system.support.Api;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawDiameter;
import org.imstier.system.support.RawMessage;
import org.imstier.system.support.RawSgsn;
import org.imstier.system.support.RawUdp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** While work piles up, each interface refuses what is new at once, and still takes what ends something. */
@ExtendWith(Lab.class)
class OverloadIT {
    private static final int PILE = 200;

    /** After two of these, with a request between, a node has forgotten how fast it served an earlier test's flood. */
    private static final int WINDOW_MS = 600;

    @RegisterExtension
    final Network network = new Network();

    @Test
    void newWorkIsRefusedEarlyEndingsAreNotAndAllIsNormalAfterwards() throws Exception {
        Thread.sleep(WINDOW_MS);
        LabUe alice = network.registered();
        LabUe bob = network.registered();
        PhoneCall call = alice.call(bob, 5000);
        Phone stranger = network.phone("stranger");
        Api api = new Api();
        try (RawDiameter peer = new RawDiameter("af");
                RawSgsn sgsn = new RawSgsn("127.0.0.60", IpAddress.of("127.0.0.2"));
                RawUdp flood = new RawUdp("127.0.0.60", "127.0.0.2", 2123);
                Redis redis = new Redis(Lab.redisUri())) {
            String session = attached(peer, newAddress());
            String doomed = sgsn.create(RawSgsn.newImsi(), "").replace("800002f121", "800006f1210a000001");

            Thread.sleep(WINDOW_MS);
            // Each of these needs Redis, and is then refused without leaving anything.
            redis.call(commands -> commands.clientPause(1_900)).join();
            List<CompletableFuture<RawMessage>> pile = new ArrayList<>();
            for (int i = 0; i < PILE; i++) {
                pile.add(peer.send(call(peer, peer.newSession(), IpAddress.of("10.72.0.1"))));
                if (i % 2 == 0) {
                    stranger.send(stranger.newRequest("MESSAGE", bob.phone().identity()), null);
                    flood.send(HexFormat.of().parseHex(RawSgsn.message(16, "00000000", i, doomed)));
                }
            }
            Thread.sleep(1_400);

            SipRequest invite = alice.phone().invite(bob.phone().identity(), null);
            CompletableFuture<RawMessage> busy =
                    peer.send(attach(peer, peer.newSession(), avp(FRAMED_IP_ADDRESS, newAddress())));
            CompletableFuture<RawMessage> ending = peer.send(detach(peer, session));
            SipRequest bye = call.caller().send("BYE", null);
            assertThat(RawSgsn.cause(sgsn.ask(16, "00000000", doomed))).isEqualTo(199);
            assertThat(api.call("POST", "/sessions", "{}").problem()).isEqualTo("429 this node is overloaded");
            assertThat(busy.join().verdict()).isEqualTo("3004 this node is overloaded");
            assertThat(alice.phone().expectResponse(invite, 503).headers().lines("Warning"))
                    .singleElement()
                    .asString()
                    .contains("overloaded");

            assertThat(ending.join().result()).isEqualTo(2001);
            bob.phone().respond(bob.phone().expectRequest("BYE"), 200, null);
            alice.phone().expectResponse(bye, 200);
            // The first of them may have waited out Redis's own time limit.
            assertThat(Futures.all(pile).join())
                    .map(RawMessage::verdict)
                    .allMatch(verdict -> verdict.matches("5065 .*|3004 Redis.*"));
        }
        alice.call(network.registered(), 5002).hangUp();
    }
}
