package org.imstier.system.sip;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.Audio;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaComponent;
import org.imstier.system.support.ExtraPCscf;
import org.imstier.system.support.ExtraService;
import org.imstier.system.support.Lab;
import org.imstier.system.support.RawPeer;
import org.imstier.system.support.RawSip;
import org.imstier.system.support.ScriptedCore;
import org.imstier.system.support.ScriptedPcrf;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Two P-CSCFs behind one address serve the same call in turn, so that what each remembers goes out of date. */
@ExtendWith(Lab.class)
class ReplicasIT {
    private static final InetSocketAddress FIRST = ExtraPCscf.ADDRESS;
    private static final InetSocketAddress SECOND = IpAddress.of("127.0.0.1").withPort(5162);
    private static final AtomicInteger NUMBERS = new AtomicInteger();
    private static final AtomicReference<InetSocketAddress> BALANCER = new AtomicReference<>();

    private static ScriptedPcrf pcrf;
    private static ScriptedCore core;
    private static List<ExtraService> replicas;

    private final IpAddress address = IpAddress.of("127.48.9." + NUMBERS.incrementAndGet());
    private final String user = "replicated" + NUMBERS.get();
    private RawPeer ue;
    private RawSip invite;
    private RawSip forwarded;
    private int sequence = 1;

    @BeforeAll
    static void start() throws IOException {
        pcrf = new ScriptedPcrf();
        core = new ScriptedCore(BALANCER::get);
        replicas = List.of(replica(FIRST, 18091), replica(SECOND, 18092));
        for (ExtraService replica : replicas) {
            replica.awaitReadiness();
        }
    }

    @AfterAll
    static void stop() throws IOException {
        core.close();
        for (ExtraService replica : replicas) {
            replica.close();
        }
        pcrf.close();
    }

    @BeforeEach
    void register() throws IOException {
        pcrf.reset();
        BALANCER.set(FIRST);
        ue = RawPeer.udp(address, 0, BALANCER::get);
        core.register(ue, user);
    }

    @AfterEach
    void close() throws IOException {
        ue.close();
    }

    @Test
    void eachReplicaFollowsTheOthersChangesAndTheSessionEndsOnce() {
        ring();
        answer();

        update(SECOND, 64);
        assertThat(lastRate()).isEqualTo(64_000);
        update(FIRST, 38);
        assertThat(lastRate()).isEqualTo(38_000);
        hangUp(SECOND);
    }

    @Test
    void theAnswerDoesNotUndoAnUpdateThatTheOtherReplicaHasServed() {
        ring();
        core.peer().send(forwarded.response(183).withSdp(remoteSdp(38)));
        ue.expect("SIP/2.0 183");
        update(SECOND, 64);

        BALANCER.set(FIRST);
        answer();

        MediaComponent media = lastMedia();
        assertThat(media.status()).isEqualTo(FlowStatus.ENABLED);
        assertThat(media.bandwidth().uplink()).isEqualTo(64_000);
        hangUp(FIRST);
    }

    @Test
    void whileACallRingsTheOtherReplicaLearnsWhichServerHasItsSession() {
        ring();
        Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(3));

        update(SECOND, 64);

        assertThat(pcrf.aars(address)).hasSizeGreaterThan(1);
        assertThat(pcrf.unaddressed()).as("only the first AAR").isOne();
        BALANCER.set(FIRST);
        answer();
        hangUp(FIRST);
    }

    @Test
    void aCallGoesByTheRegistrationAsTheOtherReplicaHasLeftIt() {
        BALANCER.set(SECOND);
        core.register(ue, user, "<tel:+12025550177>");
        BALANCER.set(FIRST);
        ring("<tel:+12025550177>");
        assertThat(forwarded.headers("P-Asserted-Identity")).containsExactly("<tel:+12025550177>");
        answer();
        hangUp(FIRST);

        BALANCER.set(SECOND);
        RawSip leave = ue.send(ue.register(user).with("Expires", "0"));
        core.peer().send(core.expect(leave).response(200));
        ue.expectFinal(leave, 200);
        BALANCER.set(FIRST);
        ue.ask(invite.again(), 403);
        pcrf.assertEachEndedOnce(1);
    }

    private void ring(String... preferredIdentities) {
        invite = ue.send(ue.request("INVITE", user, "sip:bob@ims.test")
                .with("P-Preferred-Identity", preferredIdentities)
                .withSdp(ownSdp(38)));
        forwarded = core.expect(invite);
        core.peer().send(forwarded.response(180));
        ue.expect("SIP/2.0 180");
    }

    private void answer() {
        core.peer().send(forwarded.response(200).withSdp(remoteSdp(38)));
        ue.expectFinal(invite, 200);
    }

    private void update(InetSocketAddress replica, int kbps) {
        BALANCER.set(replica);
        RawSip update = ue.send(inDialog("UPDATE").withSdp(ownSdp(kbps)));
        core.peer().send(core.expect(update).response(200).withSdp(remoteSdp(kbps)));
        ue.expectFinal(update, 200);
    }

    private void hangUp(InetSocketAddress replica) {
        BALANCER.set(replica);
        RawSip bye = ue.send(inDialog("BYE"));
        core.peer().send(core.expect(bye).response(200));
        ue.expectFinal(bye, 200);
        pcrf.assertEachEndedOnce(1);
    }

    private RawSip inDialog(String method) {
        return ue.request(method, user, "sip:bob@" + ScriptedCore.HOST_PORT)
                .with("Route", forwarded.headers("Record-Route"))
                .with("To", invite.header("To") + ";tag=2")
                .with("Call-ID", invite.header("Call-ID"))
                .with("CSeq", ++sequence + " " + method);
    }

    private MediaComponent lastMedia() {
        return Iterables.getLast(pcrf.aars(address)).service().components().get(0);
    }

    private Long lastRate() {
        return lastMedia().bandwidth().uplink();
    }

    private String ownSdp(int kbps) {
        return Audio.amr(address, 5000).withKbps(kbps).toSdp();
    }

    private static String remoteSdp(int kbps) {
        return Audio.amr(IpAddress.of("127.0.0.10"), 6000).withKbps(kbps).toSdp();
    }

    private static ExtraService replica(InetSocketAddress address, int httpPort) throws IOException {
        return new ExtraService(
                "p-cscf-service",
                httpPort,
                Map.of(),
                Stream.of(
                        "tier.p-cscf.port=" + address.getPort(),
                        "tier.p-cscf.advertised-port=" + FIRST.getPort(),
                        "tier.p-cscf.pool=replicas",
                        "tier.p-cscf.core=sip:" + ScriptedCore.HOST_PORT,
                        "tier.p-cscf.reg-event=false",
                        "tier.p-cscf.policy-interface=rx",
                        "tier.p-cscf.policy-realm=epc.test",
                        "tier.diameter.identity=replica-" + address.getPort() + ".ims.test",
                        "tier.diameter.master.identity=pcrf.epc.test",
                        "tier.diameter.master.host=127.0.0.8"));
    }
}
