package org.imstier.lab.load;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.path.PathSettings;
import org.imstier.gtp.path.Retransmission;
import org.imstier.gtp.path.UdpSocket;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.imstier.gtp.tunnel.GsnEnds;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.support.LabException;
import org.jspecify.annotations.Nullable;

/** An SGSN that accepts whatever the gateway asks, and keeps no more of a UE than its tunnels. */
public final class GtpLoad implements AutoCloseable {
    public static final IpAddress ADDRESS = IpAddress.of("127.0.0.3");

    private static final Nsapi MEDIA = new Nsapi(6);
    private static final QosProfile BEST_EFFORT = QosProfile.of(TrafficClass.INTERACTIVE, 64);
    private static final QosProfile VOICE = QosProfile.of(TrafficClass.CONVERSATIONAL, 64);

    private final ControlEndpoint endpoint;

    /** A UE's primary context. Its number is in its IMSI and in its TEIDs. */
    public record Attached(int number, IpAddress address, TunnelEnd control, TunnelEnd user) {}

    public GtpLoad(Scheduler scheduler, Clock clock) {
        endpoint = new ControlEndpoint(
                new UdpSocket(ADDRESS.withPort(ControlEndpoint.PORT)),
                PathSettings.of(new Retransmission(Duration.ofSeconds(3), 3)),
                0,
                scheduler,
                clock);
        endpoint.open(
                (request, deadline) -> completedFuture(
                        Optional.of(GtpMessage.responseTo(request.type(), Teid.NONE, Cause.REQUEST_ACCEPTED))),
                Map.of());
    }

    public CompletableFuture<Attached> attach(int number, Apn apn, IpAddress gateway) {
        Imsi imsi = new Imsi(Long.toString(1_001_010_000_000_000L + number).substring(1));
        CreateRequest.Primary request = new CreateRequest.Primary(
                imsi,
                new Msisdn(Long.toString(99_900_000_000L + number)),
                apn,
                EndUserAddress.DYNAMIC_IPV4,
                context(number, MobileStation.PRIMARY, BEST_EFFORT, null));
        return endpoint.request(request.toMessage(), gateway)
                .thenApply(MobileStation::accepted)
                .thenApply(accepted -> new Attached(
                        number,
                        requireNonNull(accepted.address()).named().get(0),
                        accepted.ggsn().control(Teid.NONE),
                        accepted.ggsn().user()));
    }

    /**
     * Activates a secondary context for a call's audio.
     *
     * @return the UE with that context's tunnel
     */
    public CompletableFuture<Attached> bind(Attached ue, Octets token) {
        TrafficFlowTemplate tft =
                MobileStation.tft(TftOperation.CREATE_NEW_TFT, new TokenParameter(token, Audio.FLOWS));
        CreateRequest.Secondary request =
                new CreateRequest.Secondary(MobileStation.PRIMARY, context(ue.number(), MEDIA, VOICE, tft));
        return ask(ue, request::toMessage, false)
                .thenApply(response -> new Attached(
                        ue.number(),
                        ue.address(),
                        ue.control(),
                        MobileStation.accepted(response).ggsn().user()));
    }

    /** Deletes the call's context, which the gateway may have revoked first. */
    public CompletableFuture<?> unbind(Attached ue) {
        return ask(ue, new DeleteRequest(MEDIA, false)::toMessage, true);
    }

    public CompletableFuture<?> detach(Attached ue) {
        return ask(ue, new DeleteRequest(MobileStation.PRIMARY, true)::toMessage, false);
    }

    @Override
    public void close() {
        endpoint.close();
    }

    private CompletableFuture<GtpMessage> ask(Attached ue, Function<Teid, GtpMessage> message, boolean mayBeGone) {
        GtpMessage request = message.apply(ue.control().teid());
        return endpoint.request(request, ue.control().address()).thenApply(response -> {
            if (!response.cause().isAcceptance()
                    && !(mayBeGone && response.cause().equals(Cause.NON_EXISTENT))) {
                throw new LabException(request.type().title() + " got " + response.cause());
            }
            return response;
        });
    }

    private static RequestedContext context(
            int number, Nsapi nsapi, QosProfile qos, @Nullable TrafficFlowTemplate tft) {
        long teid = (number + 1L) * (Nsapi.MAX + 1);
        return new RequestedContext(
                nsapi,
                new GsnEnds(ADDRESS, new Teid(teid), new TunnelEnd(ADDRESS, new Teid(teid + nsapi.value()))),
                qos,
                tft,
                ProtocolConfigurationOptions.NONE);
    }
}
