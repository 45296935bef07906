package org.imstier.sip.transport;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.MalformedMessageException;
import org.imstier.sip.message.MessageParser;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConnectionTest implements Receiver {
    private static final String MESSAGE =
            "MESSAGE sip:b@x SIP/2.0\r\nv: SIP/2.0/TCP a;branch=z9hG4bK1\r\nf: <sip:a@x>\r\nt: <sip:b@x>\r\ni: 1\r\nCSeq: 1 MESSAGE\r\nl: 6\r\n\r\na\r\n\r\nb";

    private final List<String> events = new ArrayList<>();
    private EmbeddedChannel channel = open();

    @Property(seed = "20", tries = 500)
    void aStreamGivesTheSameMessagesAndPongsHoweverItIsCut(@ForAll @IntRange(min = 1, max = 200) int size) {
        events.clear();
        channel = open();

        Splitter.fixedLength(size)
                .split("\r\n\r\n" + MESSAGE + "\r\n" + MESSAGE.replaceFirst("(?s)\r\n(.*?)\r\n\r\n", "\n$1\n\n")
                        + "\r\n\r\n")
                .forEach(this::receive);

        assertThat(events).containsExactly("a\r\n\r\nb", "a\r\n\r\nb");
        assertThat(channel.outboundMessages())
                .map(pong -> ((ByteBuf) pong).toString(US_ASCII))
                .containsExactly("\r\n", "\r\n");
    }

    @Test
    void aFaultyMessageDoesNotCostTheConnection() {
        receive(MESSAGE.replace("CSeq: 1", "CSeq: x") + MESSAGE);

        assertThat(events).containsExactly("400", "a\r\n\r\nb");
    }

    @ParameterizedTest
    @CsvSource({"x, 400", "65536, 513"})
    void aLengthThatCannotBeFollowedClosesIt(String length, String status) {
        receive(MESSAGE.replace("l: 6", "l: " + length) + MESSAGE);

        assertThat(events).containsExactly(status, "closed");
    }

    @Test
    void aHeadWithoutEndClosesIt() {
        receive(MESSAGE.substring(0, MESSAGE.indexOf("l: ")) + "X: " + "x".repeat(MessageParser.MAX_LENGTH));

        assertThat(events).containsExactly("513", "closed");
    }

    @Test
    void aPeerMayBeIdleButNotStopHalfway() {
        receive(MESSAGE);
        pass(Duration.ofDays(1));
        receive("MESS");
        pass(Duration.ofSeconds(31));
        assertThat(channel.isOpen()).isTrue();

        receive("AGE");
        pass(Duration.ofSeconds(2));

        assertThat(channel.isOpen()).isFalse();
    }

    /** The address and the transaction id are those of RFC 5769 2.2. */
    @Test
    void aStunKeepAliveLearnsItsAddress() {
        byte[] request = HexFormat.of().parseHex("000100002112a442b7e7a701bc34d686fa87dfae");

        assertThat(Stun.isBindingRequest(request)).isTrue();
        assertThat(Stun.bindingResponse(
                        request, new TransportAddress(Transport.UDP, IpAddress.of("192.0.2.1"), 32_853)))
                .asHexString()
                .isEqualToIgnoringCase("0101000c2112a442b7e7a701bc34d686fa87dfae" + "002000080001a147e112a643");
    }

    @Override
    public void onMessage(SipMessage message, TransportAddress source) {
        events.add(message.body().toUtf8());
    }

    @Override
    public void onMalformed(MalformedMessageException fault, TransportAddress source) {
        events.add(Integer.toString(fault.toRefusal().status().code()));
    }

    @Override
    public void onConnectionClosed(TransportAddress peer) {
        events.add("closed");
    }

    private EmbeddedChannel open() {
        EmbeddedChannel opened = new EmbeddedChannel();
        TransportAddress peer = new TransportAddress(Transport.TCP, IpAddress.of("192.0.2.1"), 5060);
        opened.freezeTime();
        opened.pipeline().addLast(new Connection(opened, peer, this, () -> onConnectionClosed(peer)));
        return opened;
    }

    private void receive(String text) {
        channel.writeInbound(Unpooled.copiedBuffer(text, US_ASCII));
    }

    private void pass(Duration time) {
        channel.advanceTimeBy(time.toMillis(), TimeUnit.MILLISECONDS);
        channel.runPendingTasks();
    }
}
