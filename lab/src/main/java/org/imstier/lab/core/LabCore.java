package org.imstier.lab.core;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.base.Ascii;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.imstier.common.concurrent.EventLoops;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.message.Status;
import org.imstier.sip.proxy.InboundRequest;
import org.imstier.sip.proxy.ProxyConfiguration;
import org.imstier.sip.proxy.ProxyHandler;
import org.imstier.sip.proxy.ResponseFilter;
import org.imstier.sip.proxy.Routing;
import org.imstier.sip.proxy.StatefulProxy;
import org.imstier.sip.proxy.Target;
import org.imstier.sip.proxy.UserAgentClient;
import org.imstier.sip.transaction.SipTimers;
import org.imstier.sip.transport.Hop;
import org.imstier.sip.transport.LocalEnd;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.sip.transport.TransportAddress;
import org.slf4j.LoggerFactory;

/**
 * A registrar and router for {@code ims.test}, with Path, Service-Route, the reg event, parallel forking and IMS AKA.
 * Emergency calls go to the user {@code sos}.
 */
public final class LabCore implements ProxyHandler {
    public static final String DOMAIN = "ims.test";
    public static final int PORT = 5070;

    private final LocalEnds ends;
    private final LocalEnd udp;

    private final Registrar registrar;
    private final Authenticator authenticator;
    private final RegNotifier notifier;

    private LabCore(LocalEnds ends, UserAgentClient client, Clock clock) {
        this.ends = ends;
        this.udp = ends.all().get(0);
        this.registrar = new Registrar(clock);
        this.authenticator = new Authenticator(clock);
        this.notifier = new RegNotifier(udp.uri("reg"), registrar, request -> client.send(target(request)));
    }

    /** @param args the address to listen on, unless it is 127.0.0.1 */
    public static void main(String[] args) throws InterruptedException {
        LocalEnds ends = LocalEnds.at(IpAddress.of(args.length == 0 ? "127.0.0.1" : args[0]), PORT);
        // Each of its targets has one hop, so it never fails over.
        try (StatefulProxy proxy = new StatefulProxy(
                new ProxyConfiguration(ends, null, SipTimers.DEFAULT, SipTimers.DEFAULT.timeout()),
                EventLoops.named("sip"))) {
            proxy.start(new LabCore(ends, proxy, Clock.systemUTC()));
            LoggerFactory.getLogger(LabCore.class).info("Serving {} on {}", DOMAIN, ends.agent());
            new CountDownLatch(1).await();
        }
    }

    @Override
    public CompletableFuture<Routing> route(InboundRequest inbound) {
        SipRequest request = inbound.message();
        if (request.is(Method.REGISTER)) {
            return completedFuture(new Routing.Answer(
                    authenticator.challenge(user(request.to().uri()), request).orElseGet(() -> register(request))));
        }
        if (request.is(Method.SUBSCRIBE) && request.hasEvent("reg")) {
            return completedFuture(
                    new Routing.Answer(notifier.onSubscribe(user(request.to().uri()), request)));
        }
        return completedFuture(
                request.isInDialog() ? new Routing.Forward(target(request), ResponseFilter.NONE) : fork(inbound));
    }

    private SipResponse register(SipRequest request) {
        PublicIdentity user = user(request.to().uri());
        List<Registrar.Location> before = registrar.locate(user);
        List<String> contacts = registrar.register(user, request);
        notifier.onRegister(user, before);
        return request.response(Status.OK)
                .mapHeaders(headers -> headers.replacing("Contact", contacts)
                        .with(request.headers().only("Path"))
                        .with("Service-Route", udp.route("orig"))
                        .with("P-Associated-URI", "<" + user + ">"));
    }

    private Routing fork(InboundRequest inbound) {
        String uri = inbound.message().uri();
        PublicIdentity callee = user(Ascii.toLowerCase(uri).startsWith("urn:service:sos") ? "sip:sos@" + DOMAIN : uri);
        List<Target> targets = registrar.locate(callee).stream()
                .filter(location -> !location.isEmergency())
                .map(location -> inbound.message()
                        .withUri(location.contact())
                        .mapHeaders(headers -> headers.replacing("Route", location.path())
                                .replacing("P-Called-Party-ID", "<" + callee + ">")))
                .map(request -> target(request)
                        .mapRequest((forwarded, hop) ->
                                ends.recordRoute(forwarded, "core", inbound.source(), hop.address())))
                .toList();
        if (targets.isEmpty()) {
            throw new SipRefusal(Status.NOT_FOUND, callee + " is not registered");
        }
        return new Routing.Forward(targets, ResponseFilter.NONE);
    }

    /** Test tools write an address where the domain belongs, so the user part alone names a user. */
    private static PublicIdentity user(String uri) {
        return SipUri.tryParse(uri)
                .map(SipUri::user)
                .flatMap(user -> PublicIdentity.tryParse("sip:" + user + "@" + DOMAIN))
                .orElseThrow(() -> new SipRefusal(Status.NOT_FOUND, uri + " is not a user of " + DOMAIN));
    }

    private static Target target(SipRequest request) {
        TransportAddress next = request.topRoute()
                .or(() -> SipUri.tryParse(request.uri()))
                .flatMap(SipUri::peer)
                .flatMap(TransportAddress::of)
                .orElseThrow(() -> new SipRefusal(Status.NOT_FOUND, "the lab's core routes only to IP addresses"));
        return new Target(Target.Kind.SERVERS, List.of(Hop.server(next)), hop -> request);
    }
}
