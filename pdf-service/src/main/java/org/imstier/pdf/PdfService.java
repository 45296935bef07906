package org.imstier.pdf;

import com.google.common.base.Strings;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.DuplicateDetection;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.pdf.adapter.gx.GxNotifier;
import org.imstier.pdf.adapter.policyfile.PolicyWatcher;
import org.imstier.pdf.adapter.redis.Lease;
import org.imstier.pdf.adapter.redis.LeaseWithdrawal;
import org.imstier.pdf.adapter.redis.RevocationOrders;
import org.imstier.pdf.adapter.rest.EventStreamNotifier;
import org.imstier.pdf.adapter.rx.RxNotifier;
import org.imstier.pdf.adapter.server.DirectDelivery;
import org.imstier.pdf.adapter.server.PolicyRehearsal;
import org.imstier.pdf.adapter.server.PolicyServer;
import org.imstier.pdf.adapter.token.KeyCache;
import org.imstier.pdf.adapter.token.Tokens;
import org.imstier.pdf.application.AfSessions;
import org.imstier.pdf.application.Audit;
import org.imstier.pdf.application.GatewaySessions;
import org.imstier.pdf.application.GroupContexts;
import org.imstier.pdf.application.PeerRequests;
import org.imstier.pdf.application.Subscribers;
import org.imstier.pdf.application.port.Notifiers;
import org.imstier.pdf.application.port.Pins;
import org.imstier.pdf.application.port.PolicyTrace;
import org.imstier.pdf.domain.procedure.AdmissionControl;
import org.imstier.policy.operator.Profile;
import org.imstier.service.ServiceProgram;
import org.imstier.service.Startup;
import org.imstier.service.TierService;
import org.imstier.service.api.RoutingConfiguration;
import org.imstier.service.guard.Guard;
import org.imstier.service.health.Requirement;
import org.imstier.service.http.HttpClients;
import org.imstier.service.link.DiameterSettings;
import org.imstier.service.link.LinkUse;
import org.imstier.service.link.MasterLink;
import org.imstier.service.link.MasterLinkConfiguration;
import org.imstier.service.link.Masters;
import org.imstier.service.monitor.Monitors;
import org.imstier.service.routing.BindingSettings;
import org.imstier.service.routing.GatewayProfiles;
import org.imstier.service.routing.SessionPins;
import org.imstier.service.routing.SessionRouter;
import org.imstier.service.token.Groups;
import org.imstier.store.feed.GatewayFeeds;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.PdfRegistry;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.trace.Traces;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.netty.http.client.HttpClient;

/** Decides for the subscribers that are pinned to it. It keeps nothing that another PDF could not read from Redis. */
@TierService
@Import({
    MasterLinkConfiguration.class,
    RoutingConfiguration.class,
    Groups.class,
    GatewayFeeds.class,
    Subscribers.class,
    PeerRequests.class,
    AfSessions.class,
    GatewaySessions.class,
    GroupContexts.class,
    LeaseWithdrawal.class,
    PolicyRehearsal.class
})
@EnableConfigurationProperties(PdfSettings.class)
public class PdfService {
    public static final ServiceProgram PROGRAM = new ServiceProgram("pdf-service", PdfService.class);

    /** The time for storing an answer that has come just before its request's timeout. */
    private static final Duration STORING_TIME = Duration.ofSeconds(1);

    public static void main(String[] args) {
        PROGRAM.run(args);
    }

    @Bean
    LinkUse linkUse(PdfSettings settings) {
        return new LinkUse(NodeConfiguration.TIER_APPLICATIONS, true, settings.diameterPort());
    }

    @Bean
    KeyCache keyCache(PdfSettings settings, HttpClients clients, Scheduler scheduler) {
        PdfSettings.TokenService service = settings.tokenService();
        WebClient client = WebClient.builder()
                .clientConnector(new ReactorClientHttpConnector(clients.secure(HttpClient.create())))
                .baseUrl(service.url().toString())
                .defaultHeaders(service.key()::addTo)
                .build();
        return new KeyCache(client, new Guard("token-service", service.timeout(), scheduler), scheduler);
    }

    @Bean
    Requirement keysRequirement(KeyCache keys, PdfSettings settings) {
        return new Requirement("signing keys from " + settings.tokenService().url(), keys::isLoaded);
    }

    @Bean
    Tokens tokens(PdfSettings settings, DiameterSettings diameter, KeyCache keys) {
        return new Tokens(diameter.identity(), settings.tokenForm(), keys::ring, new SecureRandom());
    }

    @Bean
    PolicyWatcher policy(PdfSettings settings) {
        return new PolicyWatcher(
                Optional.ofNullable(Strings.emptyToNull(settings.policyFile()))
                        .map(Path::of)
                        .orElse(null),
                Profile.builtIn(settings.revocationDelay()));
    }

    @Bean
    Lease lease(
            PdfSettings settings,
            MasterLink master,
            Masters masters,
            KeyCache keys,
            PolicyWatcher policy,
            PdfRegistry registry) {
        LivePdf self = new LivePdf(master.origin().host(), settings.url(), settings.diameterPort());
        return new Lease(
                self,
                settings.weight(),
                policy::status,
                () -> master.isOpen() && masters.areGreeted() && keys.isLoaded(),
                registry);
    }

    @Bean
    Requirement leaseRequirement(Lease lease) {
        return new Requirement("a lease in the pin directory", lease::isHeld);
    }

    @Bean
    Subscribers.ThisPdf thisPdf(DiameterSettings diameter) {
        return new Subscribers.ThisPdf(diameter.identity(), diameter.timeout().plus(STORING_TIME));
    }

    @Bean
    AdmissionControl admission(PolicyWatcher policy, BindingSettings binding, Tokens tokens) {
        return new AdmissionControl(policy, binding.preferredApn(), tokens);
    }

    @Bean
    Notifiers notifiers(RxNotifier rx, GxNotifier gx, EventStreamNotifier stream) {
        return new Notifiers(rx, ipCan -> switch (ipCan.mode()) {
            case RULE_PER_FLOW, RULE_PER_COMPONENT, WHOLE_DECISIONS -> gx;
            case EVENT_STREAM -> stream;
        });
    }

    @Bean
    Audit audit(
            PdfSettings settings,
            Subscribers subscribers,
            Pins pins,
            Notifiers notifiers,
            PolicyTrace trace,
            Scheduler scheduler) {
        return new Audit(subscribers, pins, notifiers, trace, scheduler, settings.auditInterval());
    }

    @Bean
    SessionRouter directRouter(
            DiameterSettings diameter,
            PolicyServer server,
            SessionPins sessions,
            PinDirectory pins,
            Traces traces,
            Scheduler scheduler,
            Clock clock) {
        return new SessionRouter(
                sessions,
                pins,
                traces,
                diameter.origin(),
                new DirectDelivery(diameter.origin(), server),
                scheduler,
                clock);
    }

    /** For a peer that comes directly, the PDF does what a master would have done. */
    @Bean
    Startup diameter(
            DiameterNode node,
            Masters masters,
            PolicyServer server,
            SessionRouter router,
            WorkGate gate,
            Monitors monitors,
            Scheduler scheduler,
            Clock clock) {
        RequestHandler direct = new GatewayProfiles(
                new DuplicateDetection((request, peer) -> router.route(request), clock).tidiedBy(scheduler),
                node,
                Map.of(),
                monitors.diameter());
        return new Startup(
                () -> node.start((request, peer) -> masters.includes(peer)
                        ? gate.admit(WorkGate.Priority.ESSENTIAL, () -> server.handle(request, peer))
                        : gate.admit(SessionRouter.priorityOf(request), () -> direct.handle(request, peer))),
                node::close);
    }

    @Bean
    Startup timers(
            Subscribers subscribers,
            RevocationOrders revocations,
            Audit audit,
            KeyCache keys,
            PolicyWatcher policy,
            Lease lease,
            Scheduler scheduler) {
        return new Startup(
                () -> {
                    keys.start();
                    // Reading a file blocks.
                    policy.start(new Scheduler("policy", 1));
                    subscribers.start();
                    revocations.start();
                    audit.start();
                    lease.start(scheduler);
                },
                () -> {});
    }
}
