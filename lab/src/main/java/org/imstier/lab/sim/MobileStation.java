package org.imstier.lab.sim;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.tft.PacketFilter;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.CommonFlags;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.imstier.gtp.tunnel.GgsnUpdateRequest;
import org.imstier.gtp.tunnel.GsnEnds;
import org.imstier.gtp.tunnel.InitiateRequest;
import org.imstier.gtp.tunnel.PduNotification;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.lab.support.Inbox;
import org.imstier.lab.support.LabException;
import org.imstier.lab.wire.Summaries;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.token.AuthorizationToken;
import org.jspecify.annotations.Nullable;

/** The packet side of a UE: one address on APN {@code ims}, and its contexts. */
public final class MobileStation {
    public static final Nsapi PRIMARY = new Nsapi(5);
    /** Each station has this many TEIDs at the SGSN: its control TEID, plus an NSAPI for that context's data TEID. */
    static final int TEIDS = 16;

    private static final Apn APN = new Apn("ims");
    private static final Duration PACKET_TIMEOUT = Duration.ofMillis(1_500);

    private final Sgsn sgsn;
    private final String name;
    private final Imsi imsi;
    private final Msisdn msisdn;
    private final TunnelEnd control;
    private final GatewayRequests network;
    private final Inbox<Delivery> downlink;
    private final Map<Nsapi, Acceptance> contexts = new ConcurrentHashMap<>();

    private volatile @Nullable Acceptance primary;

    /** A downlink packet, and the context that it came on. */
    public record Delivery(Nsapi nsapi, Octets packet) {}

    MobileStation(Sgsn sgsn, String name, Imsi imsi, Msisdn msisdn, TunnelEnd control) {
        this.sgsn = sgsn;
        this.name = name;
        this.imsi = imsi;
        this.msisdn = msisdn;
        this.control = control;
        this.network = new GatewayRequests(this);
        this.downlink = new Inbox<>(name, Delivery::toString);
    }

    /** A TFT that presents tokens. It has one filter, as TS 24.008 requires, which the decision's will replace. */
    public static TrafficFlowTemplate tft(TftOperation operation, TokenParameter... tokens) {
        PacketFilter anyUdp = new PacketFilter(
                1,
                PacketFilter.BIDIRECTIONAL,
                1,
                List.of(new PacketFilter.Component(PacketFilter.PROTOCOL, Octets.of(FlowDescription.UDP))));
        return new TrafficFlowTemplate(
                operation,
                operation == TftOperation.NO_TFT_OPERATION ? List.of() : List.of(anyUdp),
                List.of(),
                List.of(tokens));
    }

    /** Activates the primary context, and asks for the P-CSCF's address. */
    public void attach() {
        attach(EndUserAddress.DYNAMIC_IPV4, CommonFlags.NONE);
    }

    @CanIgnoreReturnValue
    public GtpMessage attach(EndUserAddress type, CommonFlags flags) {
        GtpMessage response = tryToAttach(type, flags);
        accepted(response);
        return response;
    }

    /** @return the gateway's response, whatever it is */
    public GtpMessage tryToAttach(EndUserAddress type, CommonFlags flags) {
        type.named().forEach(address -> sgsn.checkSubscription(new AddressClaim(imsi, APN, address)));
        ProtocolConfigurationOptions options =
                ProtocolConfigurationOptions.of(ProtocolConfigurationOptions.P_CSCF_IPV4_ADDRESS, Octets.EMPTY);
        ProtocolConfigurationOptions.Container offer = new ProtocolConfigurationOptions.Container(
                ProtocolConfigurationOptions.BEARER_CONTROL_MODE, Octets.EMPTY);
        RequestedContext context = context(
                PRIMARY,
                QosProfile.of(TrafficClass.INTERACTIVE, 64),
                null,
                flags.networkRequestSupport() ? options.with(offer) : options);
        return create(PRIMARY, new CreateRequest.Primary(imsi, msisdn, APN, type, context, flags).toMessage());
    }

    /**
     * Joins a common context: with a token its group's, and without one the APN's best-effort one.
     *
     * @param address one that it holds, or the unspecified one of the family that it wants
     */
    @CanIgnoreReturnValue
    public GtpMessage join(Nsapi nsapi, IpAddress address, QosProfile qos, TokenParameter... token) {
        PacketFilter own =
                new PacketFilter(1, PacketFilter.DOWNLINK, 1, List.of(PacketFilter.Component.memberAddress(address)));
        TrafficFlowTemplate tft =
                new TrafficFlowTemplate(TftOperation.CREATE_NEW_TFT, List.of(own), List.of(), List.of(token));
        Teid tunnel = sgsn.sharedTunnel(Stream.of(token)
                .map(parameter -> AuthorizationToken.decode(parameter.token()).id())
                .findFirst());
        RequestedContext context = new RequestedContext(
                nsapi,
                new GsnEnds(control.address(), control.teid(), new TunnelEnd(control.address(), tunnel)),
                qos,
                tft,
                ProtocolConfigurationOptions.NONE);
        GtpMessage response = create(
                nsapi,
                new CreateRequest.Primary(imsi, msisdn, APN, EndUserAddress.common(address), context).toMessage());
        if (response.cause().isAcceptance()) {

            sgsn.rnc().addBearer(tunnel, addressOn(nsapi), packet -> sgsn.deliver(this, nsapi, packet));
        }
        return response;
    }

    /** Activates the context that the gateway has asked for. */
    @CanIgnoreReturnValue
    public GtpMessage accept(InitiateRequest request, Nsapi nsapi) {
        RequestedContext context = context(nsapi, request.qos(), request.tft(), ProtocolConfigurationOptions.NONE);
        GtpMessage response = create(
                nsapi,
                new CreateRequest.Secondary(request.linked(), context, request.correlation(), null)
                        .toMessage(gatewayTeid()));
        network.verdictOn(request).complete(response.cause());
        return response;
    }

    public void refuse(InitiateRequest request) {
        network.verdictOn(request).complete(Cause.MS_REFUSES);
    }

    @CanIgnoreReturnValue
    public GtpMessage activate(Nsapi nsapi, QosProfile qos, @Nullable TrafficFlowTemplate tft) {
        return activate(context(nsapi, qos, tft, ProtocolConfigurationOptions.NONE));
    }

    /** Asks for a secondary context. */
    @CanIgnoreReturnValue
    public GtpMessage activate(RequestedContext context) {
        return create(context.nsapi(), new CreateRequest.Secondary(PRIMARY, context).toMessage(gatewayTeid()));
    }

    @CanIgnoreReturnValue
    public GtpMessage modify(Nsapi nsapi, QosProfile qos, @Nullable TrafficFlowTemplate tft) {
        TunnelEnd gateway = gatewayOf(nsapi);
        GtpMessage request =
                context(nsapi, qos, tft, ProtocolConfigurationOptions.NONE).toUpdateRequest(gateway.teid());
        return remember(nsapi, sgsn.request(name, request, gateway.address()));
    }

    /** Deactivates one context, or with the primary all of them. */
    @CanIgnoreReturnValue
    public Cause deactivate(Nsapi nsapi) {
        TunnelEnd gateway = gatewayOf(nsapi);
        contexts.keySet()
                .removeIf(active -> nsapi.equals(PRIMARY) ? gatewayOf(active).equals(gateway) : nsapi.equals(active));
        return sgsn.delete(name, new DeleteRequest(nsapi, nsapi.equals(PRIMARY)), gateway)
                .cause();
    }

    public RequestedContext context(
            Nsapi nsapi, QosProfile qos, @Nullable TrafficFlowTemplate tft, ProtocolConfigurationOptions options) {
        TunnelEnd user =
                new TunnelEnd(control.address(), new Teid(control.teid().value() + nsapi.value()));
        return new RequestedContext(nsapi, new GsnEnds(control.address(), control.teid(), user), qos, tft, options);
    }

    @CanIgnoreReturnValue
    public GgsnUpdateRequest expectUpdate() {
        return GgsnUpdateRequest.read(network.take(MessageType.UPDATE_PDP_CONTEXT_REQUEST));
    }

    @CanIgnoreReturnValue
    public DeleteRequest expectDelete() {
        return DeleteRequest.read(network.take(MessageType.DELETE_PDP_CONTEXT_REQUEST));
    }

    /** Waits for a PDU Notification, which the SGSN has already accepted. */
    @CanIgnoreReturnValue
    public PduNotification expectNotification() {
        return PduNotification.read(network.take(MessageType.PDU_NOTIFICATION_REQUEST));
    }

    @CanIgnoreReturnValue
    public Cause refuse(PduNotification notification) {
        return sgsn.request(
                        name,
                        notification.toRejectRequest(Cause.REQUEST_MS_REFUSES, control.teid()),
                        notification.ggsn().address())
                .cause();
    }

    /** Sends a UDP packet on one context. @return the context on which {@code to} got it, if it did */
    public Optional<Nsapi> sendPacket(Nsapi nsapi, MobileStation to, int port) {
        return to.receive(sendTo(nsapi, to.address(), port));
    }

    /** @return the packet */
    @CanIgnoreReturnValue
    public Octets sendTo(Nsapi nsapi, IpAddress to, int port) {
        IpAddress source = addresses().stream()
                .filter(own -> own.isV4() == to.isV4())
                .findFirst()
                .orElseGet(() -> addressOn(nsapi));
        Octets packet = UdpPackets.build(source, to, port, 0, 0);
        sgsn.announceUplink(name + ": packet on NSAPI " + nsapi + " to " + to.toUriHost() + ":" + port);
        send(nsapi, packet);
        return packet;
    }

    public void send(Nsapi nsapi, Octets packet) {
        sgsn.sendUplink(
                requireNonNull(contexts.get(nsapi), "no such context").ggsn().user(), packet);
    }

    /** @return the context on which the packet came, if it does */
    public Optional<Nsapi> receive(Octets packet) {
        return downlink.poll(delivery -> delivery.packet().equals(packet), PACKET_TIMEOUT)
                .map(Delivery::nsapi);
    }

    @CanIgnoreReturnValue
    public static Acceptance accepted(GtpMessage response) {
        if (!response.cause().isAcceptance()) {
            throw new LabException("the gateway refused: " + Summaries.of(response));
        }
        return Acceptance.read(response);
    }

    public String name() {
        return name;
    }

    public Imsi imsi() {
        return imsi;
    }

    public Msisdn msisdn() {
        return msisdn;
    }

    public IpAddress address() {
        return addresses().get(0);
    }

    /** The addresses of the station's first context, IPv4 first. */
    public List<IpAddress> addresses() {
        return Optional.ofNullable(primary().address())
                .map(EndUserAddress::named)
                .filter(named -> !named.isEmpty())
                .orElseThrow(() -> new LabException(name + " was given no address"));
    }

    public IpAddress addressOn(Nsapi nsapi) {
        return Optional.ofNullable(contexts.get(nsapi))
                .map(Acceptance::address)
                .map(given -> given.named().get(0))
                .orElseGet(this::address);
    }

    public IpAddress pCscf() {
        return primary().options().contents(ProtocolConfigurationOptions.P_CSCF_IPV4_ADDRESS).stream()
                .findFirst()
                .map(IpAddress::new)
                .orElseThrow(() -> new LabException(name + " was given no P-CSCF"));
    }

    public boolean has(Nsapi nsapi) {
        return contexts.containsKey(nsapi);
    }

    /** The gateway's requests that have not been expected yet. */
    public Inbox<GtpMessage> requests() {
        return network.inbox();
    }

    /** The packets that have not been received yet. */
    public Inbox<Delivery> downlink() {
        return downlink;
    }

    /** Forgets a context without telling the gateway, as an SGSN that has lost it would. */
    public void forget(Nsapi nsapi) {
        contexts.remove(nsapi);
    }

    void forgetAllAt(IpAddress gateway) {
        contexts.values().removeIf(context -> context.ggsn().controlAddress().equals(gateway));
    }

    GatewayRequests network() {
        return network;
    }

    Teid gatewayTeid() {
        return gatewayOf(PRIMARY).teid();
    }

    void takeAddress(Nsapi nsapi, EndUserAddress address) {
        primary = contexts.computeIfPresent(
                nsapi,
                (same, old) ->
                        new Acceptance(old.cause(), old.ggsn(), old.chargingId(), old.qos(), address, old.options()));
    }

    private GtpMessage create(Nsapi nsapi, GtpMessage request) {
        boolean first = nsapi.equals(PRIMARY) || primary == null;
        GtpMessage response = remember(
                nsapi,
                sgsn.create(this, request, first ? null : gatewayOf(PRIMARY).address()));
        if (first && response.cause().isAcceptance()) {
            primary = accepted(response);
        }
        return response;
    }

    private GtpMessage remember(Nsapi nsapi, GtpMessage response) {
        if (response.cause().isAcceptance()) {
            contexts.put(nsapi, Acceptance.read(response));
        }
        return response;
    }

    /** A member of a common context can have a control tunnel of its own. */
    private TunnelEnd gatewayOf(Nsapi nsapi) {
        TunnelEnd ofPrimary = primary().ggsn().control(Teid.NONE);
        return Optional.ofNullable(contexts.get(nsapi))
                .map(context -> context.ggsn().control(ofPrimary.teid()))
                .orElse(ofPrimary);
    }

    private Acceptance primary() {
        return requireNonNull(primary, "the station has not attached");
    }
}
