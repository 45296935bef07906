package org.imstier.lab.core;

import static java.util.concurrent.CompletableFuture.completedFuture;

import gov.nist.javax.sip.message.SIPRequest;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import javax.sip.address.SipURI;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.Transport;
import org.imstier.sip.proxy.InboundRequest;
import org.imstier.sip.proxy.ProxyAddress;
import org.imstier.sip.proxy.ProxyHandler;
import org.imstier.sip.proxy.ResponseFilter;
import org.imstier.sip.proxy.Routing;
import org.imstier.sip.proxy.StatefulProxy;
import org.slf4j.LoggerFactory;

/** A registrar and router for {@code ims.test}, with Path, Service-Route and parallel forking. */
public final class LabCore implements ProxyHandler {
    public static final String DOMAIN = "ims.test";
    public static final int PORT = 5070;

    private final ProxyAddress address;
    private final Registrar registrar;

    private LabCore(ProxyAddress address, Registrar registrar) {
        this.address = address;
        this.registrar = registrar;
    }

    public static void main(String[] args) throws InterruptedException {
        ProxyAddress address = new ProxyAddress(IpAddress.of("127.0.0.1"), PORT);
        try (StatefulProxy proxy = new StatefulProxy(address)) {
            proxy.start(new LabCore(address, new Registrar(Clock.systemUTC())));
            LoggerFactory.getLogger(LabCore.class).info("Serving {} on {}", DOMAIN, address);
            new CountDownLatch(1).await();
        }
    }

    @Override
    public CompletableFuture<Routing> route(InboundRequest inbound) {
        SIPRequest request = inbound.message();
        if (request.getMethod().equals(Request.REGISTER)) {
            return completedFuture(register(request));
        }
        return completedFuture(
                inbound.isInDialog()
                        ? Routing.Forward.to(nextHop(request), request, ResponseFilter.NONE)
                        : fork(inbound));
    }

    private Routing register(SIPRequest request) {
        PublicIdentity user = user(request.getTo().getAddress().getURI().toString());
        return new Routing.Accept(Map.of(
                "Contact", registrar.register(user, request),
                "Path", Headers.values(request, "Path"),
                "Service-Route", List.of(address.route("orig", Transport.UDP)),
                "P-Associated-URI", List.of("<" + user + ">")));
    }

    private Routing fork(InboundRequest inbound) {
        PublicIdentity callee = user(inbound.message().getRequestURI().toString());
        List<Routing.Target> targets = new ArrayList<>();
        for (Registrar.Location location : registrar.locate(callee)) {
            SIPRequest copy = (SIPRequest) inbound.message().clone();
            copy.setRequestURI(location.contact());
            Headers.set(copy, "Route", location.path());
            Headers.set(copy, "P-Called-Party-ID", List.of("<" + callee + ">"));
            SipPeer nextHop = nextHop(copy);
            address.recordRoute(copy, "core", inbound.source().transport(), nextHop.transport());
            targets.add(new Routing.Target(nextHop, copy));
        }
        if (targets.isEmpty()) {
            throw new SipRefusal(Response.NOT_FOUND, callee + " is not registered");
        }
        return new Routing.Forward(targets, ResponseFilter.NONE);
    }

    /** Test tools write an address where the domain belongs, so the user part alone names a user. */
    private static PublicIdentity user(String uri) {
        return Headers.sipUri(uri)
                .map(SipURI::getUser)
                .flatMap(user -> PublicIdentity.tryParse("sip:" + user + "@" + DOMAIN))
                .orElseThrow(() -> new SipRefusal(Response.NOT_FOUND, uri + " is not a user of " + DOMAIN));
    }

    private static SipPeer nextHop(SIPRequest request) {
        return Headers.topRoute(request)
                .or(() -> Headers.sipUri(request.getRequestURI().toString()))
                .flatMap(SipPeer::tryOf)
                .filter(peer -> IpAddress.tryParse(peer.host()).isPresent())
                .orElseThrow(() -> new SipRefusal(Response.NOT_FOUND, "the lab's core routes only to IP addresses"));
    }
}
