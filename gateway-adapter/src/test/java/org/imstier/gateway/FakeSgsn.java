package org.imstier.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.CommonFlags;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.imstier.gtp.tunnel.GsnEnds;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.gtp.tunnel.TunnelEnd;

/** Sends one UE's requests to the gateway, and keeps what the gateway sends back. It answers only Echo by itself. */
public final class FakeSgsn {
    public static final Imsi IMSI = new Imsi("001010000000001");
    public static final Nsapi PRIMARY = new Nsapi(5);
    public static final Nsapi MEDIA = new Nsapi(6);
    public static final QosProfile GREEDY = QosProfile.of(TrafficClass.CONVERSATIONAL, 512);

    private final TestGateway gateway;
    private final IpAddress address;
    private final Map<Integer, GtpMessage> responses = new HashMap<>();
    private final Map<Integer, GtpMessage> requests = new LinkedHashMap<>();
    private int sequence;
    private boolean silent;

    FakeSgsn(TestGateway gateway, IpAddress address) {
        this.gateway = gateway;
        this.address = address;
    }

    public static long kbps(QosProfile qos) {
        return qos.kbps(QosProfile.Rate.MAXIMUM_UPLINK).orElseThrow();
    }

    public IpAddress address() {
        return address;
    }

    public void fallSilent() {
        silent = true;
    }

    public RequestedContext context(Nsapi nsapi, TrafficFlowTemplate tft) {
        // The option says that the UE takes requests for contexts.
        ProtocolConfigurationOptions options =
                ProtocolConfigurationOptions.of(ProtocolConfigurationOptions.BEARER_CONTROL_MODE, Octets.EMPTY);
        return new RequestedContext(
                nsapi,
                new GsnEnds(address, new Teid(100), new TunnelEnd(address, new Teid(nsapi.value()))),
                GREEDY,
                tft,
                options);
    }

    public GtpMessage primary(String apn, EndUserAddress type, RequestedContext context) {
        return new CreateRequest.Primary(IMSI, null, new Apn(apn), type, context, new CommonFlags(false, true))
                .toMessage();
    }

    @CanIgnoreReturnValue
    public GtpMessage attach(String apn) {
        return ask(primary(apn, EndUserAddress.DYNAMIC_IPV4, context(PRIMARY, null)));
    }

    /** @return the gateway's control TEID */
    @CanIgnoreReturnValue
    public Teid attach() {
        return Acceptance.read(attach("ims")).ggsn().controlTeid();
    }

    @CanIgnoreReturnValue
    public GtpMessage activate(Teid teid, TrafficFlowTemplate tft) {
        return ask(new CreateRequest.Secondary(PRIMARY, context(MEDIA, tft)).toMessage(teid));
    }

    /** Attaches, and activates {@link #MEDIA} with a token. */
    @CanIgnoreReturnValue
    public Teid attachWithCall() {
        Teid teid = attach();
        assertThat(activate(teid, FakePcrf.token(TftOperation.CREATE_NEW_TFT)).cause())
                .isEqualTo(Cause.REQUEST_ACCEPTED);
        return teid;
    }

    @CanIgnoreReturnValue
    public GtpMessage update(Teid teid, Nsapi nsapi, TrafficFlowTemplate tft) {
        return ask(context(nsapi, tft).toUpdateRequest(teid));
    }

    @CanIgnoreReturnValue
    public GtpMessage delete(Teid teid, Nsapi nsapi, boolean teardown) {
        return ask(new DeleteRequest(nsapi, teardown).toMessage(teid));
    }

    public void announceRestartCounter(int counter) {
        ask(new GtpMessage(MessageType.ECHO_REQUEST, Teid.NONE, InformationElements.NONE)
                .with(IeType.RECOVERY, Octets.of(counter)));
    }

    /** @return null if no response comes without time passing */
    @CanIgnoreReturnValue
    public GtpMessage ask(GtpMessage request) {
        gateway.toControlPlane(request.encode(++sequence), address);
        return lastResponse();
    }

    public GtpMessage lastResponse() {
        return responses.get(sequence);
    }

    /** The gateway's unanswered requests other than Echo, without their retransmissions. */
    public List<GtpMessage> requests() {
        return List.copyOf(requests.values());
    }

    /** Answers the oldest of {@link #requests}, and gives it. */
    @CanIgnoreReturnValue
    public GtpMessage answer(Cause cause) {
        int number = requests.keySet().iterator().next();
        GtpMessage request = requests.remove(number);
        gateway.toControlPlane(
                GtpMessage.responseTo(request.type(), Teid.NONE, cause).encode(number), address);
        return request;
    }

    void receive(Octets datagram) {
        GtpPacket packet = GtpPacket.decode(datagram).orElseThrow();
        GtpMessage message = GtpMessage.decode(packet);
        if (message.type().response().isEmpty()) {
            responses.put(packet.sequence(), message);
        } else if (message.type() != MessageType.ECHO_REQUEST) {
            requests.put(packet.sequence(), message);
        } else if (!silent) {
            Octets echo = new GtpMessage(MessageType.ECHO_RESPONSE, Teid.NONE, InformationElements.NONE)
                    .encode(packet.sequence());
            gateway.control.arrive(echo, address.withPort(ControlEndpoint.PORT));
        }
    }
}
