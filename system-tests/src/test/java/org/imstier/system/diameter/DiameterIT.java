package org.imstier.system.diameter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.DiameterCodes.MEDIA_COMPONENT_DESCRIPTION;
import static org.imstier.system.support.DiameterCodes.MEDIA_SUB_COMPONENT;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.af.AaAnswer;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.af.SessionTerminationRequest;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Header;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.common.FlowAvps;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.Phone;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.SubscriberId;
import org.imstier.store.redis.Redis;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The master as another application function or gateway sees it. */
@ExtendWith(Lab.class)
class DiameterIT {
    private static final DiameterIdentity MASTER = new DiameterIdentity("master.ims.test");
    private static final Origin PEER =
            new Origin(new DiameterIdentity("peer.example"), new DiameterIdentity("ims.test"));
    private static final List<DiameterMessage> PUSHED = new CopyOnWriteArrayList<>();

    private static DiameterNode node;

    @RegisterExtension
    final Network network = new Network();

    @BeforeAll
    static void connect() {
        node = new DiameterNode(
                new NodeConfiguration(
                        PEER,
                        IpAddress.of("127.0.0.1"),
                        null,
                        List.of(new NodeConfiguration.Peer(MASTER, "127.0.0.1", 3868))),
                Clock.systemUTC());
        node.start((request, peer) -> {
            PUSHED.add(request);
            return failedFuture(DiameterException.unknownSession(request.sessionId()));
        });
        await().until(() -> node.isOpen(MASTER));
    }

    @AfterAll
    static void disconnect() {
        node.close();
    }

    @Test
    void aStandardGqRequestFindsItsUeByItsFlowsAndCanBeRepeated() {
        LabUe ue = network.attached();
        SessionId session = node.newSessionId();
        DiameterMessage aar = aar(session, "permit out 17 from any to " + ue.address() + " 5000");

        DiameterMessage first = ask(aar);

        assertThat(first.origin().host().name())
                .isEqualTo(Network.view(ue.address()).path("pdf").asString());
        assertThat(AaAnswer.read(ask(aar.asRetransmission()).requireSuccess()))
                .isEqualTo(AaAnswer.read(first.requireSuccess()))
                .isPresent();
        assertThat(Network.sessionCount(ue.address())).isEqualTo(1);

        DiameterMessage str = new SessionTerminationRequest(session).toMessage(AfRoute.gq(PEER));
        assertThat(ask(str).result()).isEqualTo(Result.SUCCESS);
        assertThat(ask(new SessionTerminationRequest(session).toMessage(AfRoute.gq(PEER)))
                        .result())
                .isEqualTo(Result.UNKNOWN_SESSION_ID);
        assertThat(Network.sessionCount(ue.address())).isZero();
    }

    @Test
    void anAfIsToldOfTheLossOfItsUeAndASessionThatItDisownsGoes() {
        LabUe ue = network.attached();
        SessionId session = node.newSessionId();
        ask(aar(session, "permit out 17 from any to " + ue.address() + " 5000")).requireSuccess();

        ue.station().deactivate(MobileStation.PRIMARY);

        await().until(() -> Lab.rest().ue(ue.address()).status() == 404);
        assertThat(PUSHED)
                .extracting(DiameterMessage::command, DiameterMessage::sessionId)
                .containsExactly(tuple(Command.GQ_ABORT_SESSION, session));
    }

    @Test
    void aRegistrationDoesNotPassToTheNextSubscriberAtItsAddress() {
        Phone phone = network.phone("former");
        SessionId former = attach(phone, "001017777777771");
        phone.register(600);
        phone.expectResponse(phone.invite("sip:nobody@ims.test", null), 404);

        attach(phone, "001017777777772");

        phone.expectResponse(phone.invite("sip:nobody@ims.test", null), 403);
        ask(CreditControlRequest.termination(former, 1).toMessage(PEER)).requireSuccess();
        phone.close();
        network.phone("next", phone.address().withPort(Phone.PORT)).register(600);
        assertThat(Lab.rest().ue(phone.identity()).status()).isEqualTo(404);
    }

    @Test
    void aCallFollowsItsAddressWhateverTheMasterRemembersOrThePeerSays() {
        Phone phone = network.phone("remembered");
        SessionId former = attach(phone, "001017777777773");
        // Another master has seen the address go to another UE.
        Holder next = Holder.gatewaySession(node.newSessionId());
        SessionId call = node.newSessionId();
        UeAddress address = UeAddress.of(phone.address());
        DiameterMessage aar = new AaRequest(
                        call,
                        new UeIdentification(address, null, null, null),
                        ServiceInformation.NONE,
                        AaRequest.Standing.FINAL)
                .toInitialMessage(AfRoute.gq(PEER), null, List.of());
        try (Redis redis = new Redis(Lab.redisUri())) {
            PinDirectory pins = new PinDirectory(redis);
            SubscriberId owner = pins.claim(next, List.of(new Imsi("001017777777774"), address))
                    .join()
                    .pin()
                    .subscriber();
            Avp forged = AvpType.ours("Pin-Fence", 12)
                    .of(Avps.of(
                            AvpType.ours("Subscriber-Id", 13).of("another"),
                            AvpType.ours("Pin-Action", 14).of(1)));

            ask(new DiameterMessage(aar.header(), aar.avps().with(forged))).requireSuccess();

            assertThat(pins.find(Holder.afSession(call)).join().orElseThrow().subscriber())
                    .isEqualTo(owner);
            assertThat(ask(new SessionTerminationRequest(call).toMessage(AfRoute.gq(PEER)))
                            .requireSuccess()
                            .all())
                    .noneMatch(avp -> avp.vendor() == AvpType.OURS);
            assertThat(pins.find(Holder.afSession(call)).join()).isEmpty();
            pins.release(next).join();
        }
        ask(CreditControlRequest.termination(former, 1).toMessage(PEER)).requireSuccess();
    }

    @Test
    void aFirstRequestThatThePdfRefusesLeavesNoPin() {
        Imsi imsi = new Imsi("001018888888888");
        CreditControlRequest noAddress = new CreditControlRequest(
                node.newSessionId(),
                CreditControlRequest.Type.INITIAL,
                0,
                new UeIdentification(null, imsi, null, null),
                null,
                null);

        assertRefused(noAddress.toMessage(PEER), 5005, "Framed-IP-Address");
        assertThat(Lab.rest().ue(imsi).status()).isEqualTo(404);
    }

    @Test
    void eachFaultGetsItsResultAndItsReason() {
        DiameterMessage str = new SessionTerminationRequest(node.newSessionId()).toMessage(AfRoute.gq(PEER));
        Origin gateway = new Origin(new DiameterIdentity("gateway.ims.test"), PEER.realm());
        BearerDecision forged = new BearerDecision(
                new BearerId(Octets.of(1)), BearerDecision.Action.REVOKE, Decision.aggregate(9, List.of()), List.of());

        assertRefused(new DiameterMessage(new Header(0xC0, 275, 4, 0, 1), str.avps()), 3007, "application 4");
        assertRefused(
                new DiameterMessage(new Header(0xC0, 999, Application.GQ.id(), 0, 1), str.avps()), 3001, "command 999");
        assertRefused(new DiameterMessage(str.header(), str.avps().without(BaseAvps.SESSION_ID)), 5005, "Session-Id");
        assertRefused(str.receivedFrom(MASTER), 3005, "master.ims.test");
        assertRefused(
                new SessionTerminationRequest(node.newSessionId())
                        .toMessage(AfRoute.gq(new Origin(PEER.host(), PEER.host()))),
                3003,
                "realm");
        assertRefused(aar(node.newSessionId(), "deny out 17 from any to any"), 5062, "deny out");
        assertRefused(forged.toReAuthRequest(node.newSessionId(), PEER, gateway), 5003, "not a PDF");
    }

    @Test
    void aConnectionThatDoesNotSpeakDiameterIsClosedAndHarmsNoOther() throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), 3868)) {
            socket.setSoTimeout(5_000);
            socket.getOutputStream().write("GET / HTTP/1.1\r\nHost: x\r\n\r\n".getBytes(UTF_8));

            assertThat(socket.getInputStream().read()).isEqualTo(-1);
        }
        assertRefused(
                new SessionTerminationRequest(node.newSessionId()).toMessage(AfRoute.gq(PEER)), 5002, "is not open");
    }

    @CanIgnoreReturnValue
    private static SessionId attach(Phone phone, String imsi) {
        SessionId session = node.newSessionId();
        UeIdentification ue = new UeIdentification(UeAddress.of(phone.address()), new Imsi(imsi), null, null);
        ask(new CreditControlRequest(session, CreditControlRequest.Type.INITIAL, 0, ue, null, null).toMessage(PEER))
                .requireSuccess();
        return session;
    }

    private static DiameterMessage aar(SessionId session, String filter) {
        Avp flow = AvpType.threeGpp("Media-Sub-Component", MEDIA_SUB_COMPONENT)
                .of(Avps.of(FlowAvps.FLOW_NUMBER.of(1), FlowAvps.FLOW_DESCRIPTION.of(filter)));
        Avp media = AvpType.threeGpp("Media-Component-Description", MEDIA_COMPONENT_DESCRIPTION)
                .of(Avps.of(FlowAvps.MEDIA_COMPONENT_NUMBER.of(1), flow));
        return DiameterMessage.request(Command.GQ_AA, session, PEER, PEER.realm(), Avps.of(media));
    }

    private static DiameterMessage ask(DiameterMessage request) {
        return node.send(MASTER, request).orTimeout(10, TimeUnit.SECONDS).join();
    }

    private static void assertRefused(DiameterMessage request, int result, String reason) {
        DiameterMessage answer = ask(request);

        assertThat(answer.result().code()).isEqualTo(result);
        assertThatThrownBy(answer::requireSuccess).hasMessageContaining(reason);
    }
}
