package org.imstier.sip.proxy;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.CSeq;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.imstier.sip.message.Transport;
import org.imstier.sip.transaction.SipTimers;
import org.imstier.sip.transport.Hop;
import org.imstier.sip.transport.LocalEnd;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.sip.transport.TransportAddress;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The proxy and its transactions on a clock that the test moves. Each line of the wire is the time in ms, the port and
 * the message.
 */
class ProxyCoreTest {
    private static final IpAddress HOST = IpAddress.of("192.0.2.1");
    private static final int CALLER = 1;
    private static final int FIRST = 2;
    private static final int SECOND = 3;
    private static final int THIRD = 4;

    private final EmbeddedChannel time = new EmbeddedChannel();
    private final List<String> wire = new ArrayList<>();
    private final Map<String, SipMessage> last = new HashMap<>();
    private final Set<Integer> unreachable = new HashSet<>();
    private final List<Integer> filtered = new ArrayList<>();
    private final ProxyCore proxy = new ProxyCore(
            new ProxyConfiguration(
                    LocalEnds.at(IpAddress.of("192.0.2.9"), 5060), null, SipTimers.DEFAULT, Duration.ofSeconds(3)),
            this::send,
            time.eventLoop(),
            this::route);

    private List<List<Integer>> targets = List.of(List.of(FIRST));
    private Transport transport = Transport.UDP;
    private InboundRequest routed;
    private long now;

    @BeforeEach
    void stopTheClock() {
        time.freezeTime();
    }

    @AfterEach
    void nothingIsLeft() {
        pass(100_000);
        assertThat(proxy.transactions().size()).isZero();
    }

    @Test
    void anInviteIsRepeatedAtDoublingPausesAndThenTimesOut() {
        SipRequest invite = request("INVITE");
        pass(32_600);
        receive(invite.toAck((SipResponse) last.get("1 408")), CALLER);
        pass(10_000);

        assertThat(wire)
                .containsExactly(
                        "0 1 100",
                        "0 2 INVITE",
                        "500 2 INVITE",
                        "1500 2 INVITE",
                        "3500 2 INVITE",
                        "7500 2 INVITE",
                        "15500 2 INVITE",
                        "31500 2 INVITE",
                        "32000 1 408",
                        "32500 1 408");
        assertThat(filtered).containsExactly(408);
    }

    @Test
    void anotherRequestIsRepeatedAtMostEveryT2AndItsResponseOnlyOnDemand() {
        SipRequest message = request("MESSAGE");
        pass(12_000);
        receive(message, CALLER);
        respond(FIRST, "MESSAGE", 200, "a");
        respond(FIRST, "MESSAGE", 200, "a");
        receive(message, CALLER);

        assertThat(wire)
                .containsExactly(
                        "0 2 MESSAGE",
                        "500 2 MESSAGE",
                        "1500 2 MESSAGE",
                        "3500 2 MESSAGE",
                        "7500 2 MESSAGE",
                        "11500 2 MESSAGE",
                        "12000 1 200",
                        "12000 1 200");
        assertThat(filtered).containsExactly(200);
    }

    /** RFC 4320 4.2. */
    @Test
    void anotherRequestThatTimesOutGetsNo408AndItsRepeatsAreAbsorbed() {
        SipRequest message = request("MESSAGE");
        pass(32_100);
        receive(message, CALLER);
        pass(10_000);

        assertThat(wire).allMatch(line -> line.endsWith(" 2 MESSAGE")).endsWith("31500 2 MESSAGE");
        assertThat(filtered).containsExactly(408);
    }

    @Test
    void aRepeated2xxIsForwardedAndARepeatedInviteIsNot() {
        SipRequest invite = request("INVITE");
        respond(FIRST, "INVITE", 200, "a");
        respond(FIRST, "INVITE", 200, "a");
        receive(invite, CALLER);

        assertThat(wire).containsExactly("0 1 100", "0 2 INVITE", "0 1 200", "0 1 200");
        assertThat(filtered).containsExactly(200);
    }

    @Test
    void anAcceptedInviteIsRememberedFor64T1() {
        SipRequest invite = request("INVITE");
        respond(FIRST, "INVITE", 200, "a");
        pass(31_900);
        wire.clear();

        receive(invite, CALLER);
        receive(invite.toCancel(), CALLER);
        respond(FIRST, "INVITE", 200, "a");
        // A proxy further on has forked.
        respond(FIRST, "INVITE", 200, "b");
        respond(FIRST, "INVITE", 200, "b");
        pass(1_000);
        respond(FIRST, "INVITE", 200, "a");

        assertThat(wire).containsExactly("31900 1 200", "31900 1 200", "31900 1 200", "31900 1 200");
        assertThat(last.get("1 200").to().tag()).hasValue("b");
        assertThat(last.get("1 200").headers().lines("Via"))
                .isEqualTo(routed.message().headers().lines("Via"));
        assertThat(filtered).containsExactly(200, 200);
    }

    @Test
    void anInviteOverTcpToADeadHopFailsAtOnce() {
        transport = Transport.TCP;
        unreachable.add(FIRST);

        request("INVITE");

        assertThat(wire).containsExactly("0 1 100", "0 1 503");
        assertThat(last.get("1 503").headers().lines("Warning"))
                .singleElement()
                .asString()
                .contains("tcp:192.0.2.1:2 cannot be reached: refused");
        assertThat(filtered).containsExactly(503);
    }

    @Test
    void aConnectionThatClosesBeforeAnyResponseFailsItsRequest() {
        transport = Transport.TCP;
        request("MESSAGE");

        proxy.transactions().onConnectionClosed(address(FIRST));
        pass(0);

        assertThat(wire).containsExactly("0 2 MESSAGE", "0 1 503");
    }

    @Test
    void aSilentServerIsPassedOverCancelledIfItWakesAndTriedLastForAWhile() {
        targets = List.of(List.of(FIRST, SECOND));
        request("INVITE");
        pass(3_000);
        respond(SECOND, "INVITE", 200, "b");
        respond(FIRST, "INVITE", 180, "a");
        respond(FIRST, "CANCEL", 200, "a");
        respond(FIRST, "INVITE", 487, "a");
        request("MESSAGE");
        respond(SECOND, "MESSAGE", 200, "b");
        pass(30_000);
        request("OPTIONS");

        assertThat(wire)
                .containsExactly(
                        "0 1 100",
                        "0 2 INVITE",
                        "500 2 INVITE",
                        "1500 2 INVITE",
                        "3000 3 INVITE",
                        "3000 1 200",
                        "3000 2 CANCEL",
                        "3000 2 ACK",
                        "3000 3 MESSAGE",
                        "3000 1 200",
                        "33000 2 OPTIONS");
    }

    @Test
    void aServerThatRespondsAgainIsPreferredToThoseThatStillFail() {
        targets = List.of(List.of(FIRST, SECOND, THIRD));
        unreachable.addAll(List.of(FIRST, SECOND, THIRD));
        request("MESSAGE");
        unreachable.remove(SECOND);
        request("MESSAGE");
        respond(SECOND, "MESSAGE", 200, "a");
        unreachable.remove(FIRST);

        request("OPTIONS");

        assertThat(wire).endsWith("0 3 OPTIONS");
    }

    @Test
    void a503FailsOverAndOnlyTheLastIsPassedOn() {
        targets = List.of(List.of(FIRST, SECOND));
        request("REGISTER");

        respond(FIRST, "REGISTER", 503, "a");
        respond(SECOND, "REGISTER", 503, "b");

        assertThat(wire).containsExactly("0 2 REGISTER", "0 3 REGISTER", "0 1 503");
    }

    @Test
    void aCancelWaitsForAProvisionalResponseButTheCallerDoesNot() {
        receive(request("INVITE").toCancel(), CALLER);
        respond(FIRST, "INVITE", 180, "a");

        assertThat(wire).containsExactly("0 1 100", "0 2 INVITE", "0 1 200", "0 1 487", "0 2 CANCEL");
        assertThat(filtered).containsExactly(487);
    }

    @Test
    void aCalleeThatIgnoresCancelIsGivenUp() {
        SipRequest invite = request("INVITE");
        respond(FIRST, "INVITE", 180, "a");
        receive(invite.toCancel(), CALLER);

        pass(32_000);

        assertThat(wire).endsWith("32000 1 487");
    }

    @Test
    void anotherHostCannotCancel() {
        SipRequest invite = request("INVITE");
        respond(FIRST, "INVITE", 486, "a");

        proxy.transactions()
                .onMessage(invite.toCancel(), new TransportAddress(transport, IpAddress.of("192.0.2.66"), 66));

        assertThat(wire).endsWith("0 66 481");
    }

    @Test
    void ringingEndsAtTimerC() {
        request("INVITE");
        respond(FIRST, "INVITE", 180, "a");

        pass(185_000);

        assertThat(wire).endsWith("0 1 180", "185000 2 CANCEL", "185000 1 408");
    }

    @Test
    void anAbortCancelsDownstreamAndRefusesUpstream() {
        request("INVITE");
        respond(FIRST, "INVITE", 180, "a");

        routed.abort().accept(new SipRefusal(Status.SERVICE_UNAVAILABLE, "lost"));
        pass(0);
        respond(FIRST, "INVITE", 487, "a");

        assertThat(last.get("2 CANCEL").headers().lines("Reason")).containsExactly("SIP;cause=503;text=\"lost\"");
        assertThat(filtered).containsExactly(180, 503);
    }

    @ParameterizedTest
    @CsvSource({"480, 486, 486", "500, 404, 404", "302, 603, 603"})
    void theBestFailureOfAForkWins(int first, int second, int best) {
        targets = List.of(List.of(FIRST), List.of(SECOND));
        request("INVITE");

        respond(FIRST, "INVITE", first, "a");
        respond(SECOND, "INVITE", second, "b");

        assertThat(filtered).containsExactly(best);
    }

    @Test
    void each2xxOfAForkReachesTheCaller() {
        targets = List.of(List.of(FIRST), List.of(SECOND));
        request("INVITE");
        respond(SECOND, "INVITE", 180, "b");

        respond(FIRST, "INVITE", 200, "a");
        respond(SECOND, "INVITE", 200, "b");

        assertThat(wire).containsSubsequence("0 3 CANCEL", "0 1 200", "0 1 200");
        assertThat(last.get("1 200").to().tag()).hasValue("b");
    }

    private CompletableFuture<Routing> route(InboundRequest inbound) {
        routed = inbound;
        return completedFuture(new Routing.Forward(
                targets.stream()
                        .map(ports -> new Target(
                                Target.Kind.SERVERS,
                                ports.stream()
                                        .map(port -> Hop.server(address(port)))
                                        .toList(),
                                hop -> inbound.message()))
                        .toList(),
                response -> {
                    filtered.add(response.status());
                    return completedFuture(response);
                }));
    }

    private CompletableFuture<Void> send(SipMessage message, Hop hop) {
        if (unreachable.contains(hop.address().port())) {
            return failedFuture(new IOException("refused"));
        }
        String line = hop.address().port() + " "
                + (message instanceof SipResponse response
                        ? response.status()
                        : message.cseq().method());
        wire.add(now + " " + line);
        last.put(line, message);
        return Futures.done();
    }

    @CanIgnoreReturnValue
    private SipRequest request(String method) {
        SipRequest request = SipRequest.of(
                        "sip:b@x", "<sip:a@x>;tag=1", "<sip:b@x>", CallId.random(), new CSeq(1, method))
                .mapHeaders(headers ->
                        headers.with("Via", LocalEnd.at(address(CALLER)).via("z9hG4bK1")));
        receive(request, CALLER);
        return request;
    }

    private void respond(int port, String method, int status, String tag) {
        Headers headers = last.get(port + " " + method)
                .headers()
                .only("Via", "From", "To", "Call-ID", "CSeq")
                .mapLines("To", to -> to + ";tag=" + tag);
        receive(new SipResponse(status, "", headers, Octets.EMPTY), port);
    }

    private void receive(SipMessage message, int port) {
        proxy.transactions().onMessage(message, address(port));
        time.runPendingTasks();
    }

    private void pass(long millis) {
        settle();
        for (long end = now + millis; now < end; settle()) {
            now += 100;
            time.advanceTimeBy(100, TimeUnit.MILLISECONDS);
        }
    }

    /** Timers run after the other tasks, and may queue more. */
    private void settle() {
        time.runPendingTasks();
        time.runPendingTasks();
    }

    private TransportAddress address(int port) {
        return new TransportAddress(transport, HOST, port);
    }
}
