package org.imstier.gateway;

import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.Tickers;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.SessionId;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.push.PushEvents;
import org.imstier.gateway.trace.GtpTrace;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.path.PathSettings;
import org.imstier.policy.decision.Decision;
import org.imstier.store.trace.TraceLimits;
import org.imstier.store.trace.Traces;
import org.springframework.beans.factory.config.SingletonBeanRegistry;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;

/**
 * The gateway as {@link GatewayConfiguration} wires it, on fakes: no socket, no Redis, no thread and no real time. APN
 * {@code ims} has a pool of two addresses, and {@code leased} a DHCP server.
 */
public final class TestGateway implements AutoCloseable {
    public static final Duration ECHO_INTERVAL = Duration.ofSeconds(20);
    public static final Duration PATH_TIMEOUT = Duration.ofSeconds(60);
    private static final Origin ORIGIN =
            new Origin(new DiameterIdentity("gateway.ims.test"), new DiameterIdentity("ims.test"));
    private static final Map<String, Object> SETTINGS = Map.of(
            "tier.gateway.allowed-pdfs",
            FakePcrf.ORIGIN.host().name(),
            "tier.gateway.echo-interval",
            ECHO_INTERVAL.toString(),
            "tier.gateway.path-timeout",
            PATH_TIMEOUT.toString(),
            "tier.gateway.apns.ims.ipv4-pool",
            "10.45.0.0/30",
            "tier.gateway.apns.ims.best-effort-kbps",
            "64",
            "tier.gateway.apns.leased.dhcp.server",
            "192.0.2.67",
            "tier.gateway.apns.leased.dhcp.relay-address",
            "10.46.0.1");

    public final FakePcrf pdf = new FakePcrf();
    public final FakeStorage storage = new FakeStorage();
    public final FakeDhcpServer dhcp = new FakeDhcpServer();

    private final Map<IpAddress, FakeSgsn> sgsns = new HashMap<>();
    final FakeSocket control = new FakeSocket(
            (datagram, to) -> sgsns.get(IpAddress.of(to.getAddress())).receive(datagram));
    private final FakeSocket user = new FakeSocket((datagram, to) -> {});
    private FakeTime time = new FakeTime(Instant.parse("2030-01-01T00:00:00Z"));
    private AnnotationConfigApplicationContext beans = start();
    private int sessions;

    public FakeSgsn sgsn(String address) {
        return sgsns.computeIfAbsent(IpAddress.of(address), own -> new FakeSgsn(this, own));
    }

    public FakeTime time() {
        return time;
    }

    public <T> T bean(Class<T> type) {
        return beans.getBean(type);
    }

    public List<PdnConnection> connections() {
        return List.copyOf(bean(PdnConnections.class).all());
    }

    public PdnConnection connection() {
        return Iterables.getOnlyElement(connections());
    }

    public List<Nsapi> nsapis() {
        return connections().stream()
                .flatMap(connection -> connection.contexts().stream())
                .map(PdpContext::nsapi)
                .toList();
    }

    public int addressesInUse() {
        return bean(AccessPoints.class).get(new Apn("ims")).addresses().ipv4().used();
    }

    /** Sends the PDF's RAR for the one connection, and gives the result of its answer. */
    @CanIgnoreReturnValue
    public Result push(BearerId bearer, BearerDecision.Action action, Decision decision) {
        DiameterMessage rar = new BearerDecision(bearer, action, decision, List.of())
                .toReAuthRequest(Iterables.getLast(pdf.requests()).session(), FakePcrf.ORIGIN, ORIGIN);
        CompletableFuture<Result> result = Futures.attempt(
                        () -> bean(RequestHandler.class).handle(rar, FakePcrf.ORIGIN.host()))
                .thenApply(DiameterMessage::result)
                .exceptionally(failure -> Futures.cause(failure) instanceof UnavailableException
                        ? Result.TOO_BUSY
                        : ((DiameterException) Futures.cause(failure)).result());
        time.settle();
        return result.getNow(null);
    }

    public void toUserPlane(Octets datagram, IpAddress sender) {
        user.arrive(datagram, sender.withPort(GtpPacket.USER_PORT));
        time.settle();
    }

    /** @return how many of the batch were taken in place */
    @CanIgnoreReturnValue
    public int toUserPlane(List<Octets> batch, IpAddress sender) {
        return user.arriveTogether(batch, sender.withPort(GtpPacket.USER_PORT));
    }

    /** Loses all but the storage, as a crash does. */
    public void restart() {
        beans.close();
        time = new FakeTime(time.instant());
        beans = start();
    }

    @Override
    public void close() {
        beans.close();
    }

    void toControlPlane(Octets datagram, IpAddress sender) {
        control.arrive(datagram, sender.withPort(ControlEndpoint.PORT));
        time.settle();
    }

    private AnnotationConfigApplicationContext start() {
        Scheduler scheduler = time.scheduler();
        Clock clock = time.withZone(ZoneOffset.UTC);
        AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("test", SETTINGS));
        SingletonBeanRegistry fakes = context.getBeanFactory();
        fakes.registerSingleton("scheduler", scheduler);
        fakes.registerSingleton("clock", clock);
        fakes.registerSingleton("ticker", Tickers.of(clock));
        fakes.registerSingleton("gate", new WorkGate(100, Tickers.of(clock)));
        fakes.registerSingleton("origin", ORIGIN);
        fakes.registerSingleton("storage", storage);
        fakes.registerSingleton("userSocket", user);
        fakes.registerSingleton("diameter", pdf);
        fakes.registerSingleton(
                "gx", new GxClient(ORIGIN, () -> new SessionId("gateway;" + ++sessions), pdf::send, pdf::deliver));
        // At a rate of zero no event is stored, so the traces need no Redis.
        fakes.registerSingleton(
                "traces", new Traces("gateway", null, new TraceLimits(Duration.ofHours(1), 1, 0), scheduler, clock));
        context.registerBean(
                PushEvents.class,
                () -> new PushEvents((type, json) -> Futures.done(), context.getBean(GtpTrace.class)));
        context.registerBean(
                PacketNetworks.class,
                () -> new PacketNetworks(
                        context.getBean(GatewaySettings.class).apns(), relay -> dhcp.socket, scheduler, clock));
        context.registerBean(
                ControlEndpoint.class,
                () -> new ControlEndpoint(control, context.getBean(PathSettings.class), 1, scheduler, clock));
        context.register(GatewayConfiguration.class);
        context.refresh();
        time.settle();
        return context;
    }
}
