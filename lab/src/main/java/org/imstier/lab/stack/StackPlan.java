package org.imstier.lab.stack;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Joiner;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.lab.core.LabCore;
import org.imstier.sip.message.SipServer;
import org.imstier.sip.message.Transport;

/** The processes of the local stack, with their names, ports and settings. */
record StackPlan(Jvm jvm, StackOptions options) {

    private static final String LOOPBACK = "127.0.0.1";
    private static final String GATEWAY = "127.0.0.2";
    private static final IpAddress IPV6_LOOPBACK = IpAddress.of("::1");
    private static final String PDFS = "pdf-1.ims.test,pdf-2.ims.test";
    private static final int TOKEN_PORT = 18084;

    /** A command line would show the keys to every user of the machine, so it names variables that hold them. */
    private static final String API_KEY = "${STACK_API_KEY}";

    private static final String INTERNAL_KEY = "${STACK_INTERNAL_KEY}";

    /** Where Kamailio and Open5GS look for their PCRF as their guides set them up. */
    private static final String LAB_REALMS = "epc.mnc001.mcc001.3gppnetwork.org,localdomain";

    /** The names of Redis, the core and the services. */
    List<String> parts() {
        return programs().stream().flatMap(program -> program.parts().stream()).toList();
    }

    List<Program> programs() {
        return programs(part -> true);
    }

    /** The processes that run the chosen parts, and no others. Redis comes first. */
    List<Program> programs(Predicate<String> isChosen) {
        List<Program> programs = new ArrayList<>(List.of(new EmbeddedRedis(jvm.data()).program()));
        if (options.core() == null) {
            programs.add(core());
        }
        programs.removeIf(program -> !isChosen.test(program.name()));
        List<PlannedService> chosen = services().stream()
                .filter(service -> isChosen.test(service.name()))
                .toList();
        if (!options.oneProcess()) {
            chosen.forEach(service -> programs.add(running(service.name(), List.of(service))));
        } else if (!chosen.isEmpty()) {
            programs.add(running(LocalStack.ONE_PROCESS, chosen));
        }
        return programs;
    }

    private List<PlannedService> services() {
        IpAddress sipAddress = options.sipAddress();
        return List.of(
                token(),
                master(),
                pdf("pdf-1", 18082, 13871),
                pdf("pdf-2", 18083, 13872),
                gateway(sipAddress),
                pCscf(sipAddress));
    }

    private Program core() {
        Port udp = Port.udp(LOOPBACK, LabCore.PORT);
        return new Program(
                "core",
                () -> jvm.command(List.of("-cp", jvm.installation().jar("lab").toString(), LabCore.class.getName())),
                List.of(udp, Port.tcp(LabCore.PORT)),
                Readiness.ofSip(udp));
    }

    private static PlannedService token() {
        return service("token", "token-service", TOKEN_PORT, List.of(), "tier.http.key=" + INTERNAL_KEY);
    }

    private static PlannedService master() {
        return service(
                "master",
                "master-pdf-service",
                8080,
                List.of(Port.tcp(StackOptions.DIAMETER_PORT)),
                "tier.http.key=" + API_KEY,
                "tier.master.pdf-key=" + INTERNAL_KEY,
                "tier.master.other-realms=" + LAB_REALMS);
    }

    private PlannedService pdf(String name, int httpPort, int diameterPort) {
        return service(
                name,
                "pdf-service",
                httpPort,
                List.of(Port.tcp(diameterPort)),
                "tier.http.key=" + INTERNAL_KEY,
                "tier.diameter.identity=" + name + ".ims.test",
                "tier.diameter.master.port=" + options.pdfMasterPort(),
                "tier.pdf.diameter-port=" + diameterPort,
                "tier.pdf.policy-file=" + jvm.data().policyFile(),
                "tier.pdf.token-service.url=http://" + LOOPBACK + ":" + TOKEN_PORT,
                "tier.pdf.token-service.key=" + INTERNAL_KEY);
    }

    private static PlannedService gateway(IpAddress sipAddress) {
        return service(
                "gateway",
                "gateway-adapter",
                18085,
                List.of(Port.udp(GATEWAY, ControlEndpoint.PORT), Port.udp(GATEWAY, GtpPacket.USER_PORT)),
                "tier.http.key=" + API_KEY,
                "tier.diameter.identity=gateway.ims.test",
                "tier.gateway.allowed-pdfs=" + PDFS,
                "tier.gateway.extension-peers=127.0.0.0/8",
                "tier.gateway.apns.ims.ipv4-pool=127.45.0.0/16",
                "tier.gateway.apns.ims.ipv6-pool=2001:db8:45::/48",
                "tier.gateway.apns.ims.common-tunnels=shared",
                "tier.gateway.apns.ims.retention=10m",
                "tier.gateway.apns.ims.home-agents=127.0.0.0/8",
                "tier.gateway.apns.ims.p-cscf=" + sipAddress);
    }

    private PlannedService pCscf(IpAddress sipAddress) {
        SipServer core = requireNonNullElse(options.core(), new SipServer(Transport.UDP, LOOPBACK, LabCore.PORT));
        List<IpAddress> addresses =
                sipAddress.isV4() && hasIpv6Loopback() ? List.of(sipAddress, IPV6_LOOPBACK) : List.of(sipAddress);
        return service(
                "p-cscf",
                "p-cscf-service",
                18081,
                addresses.stream()
                        .flatMap(address -> Stream.of(Transport.UDP, Transport.TCP)
                                .map(transport -> new Port(transport, address.toString(), 5060)))
                        .toList(),
                "tier.http.key=" + INTERNAL_KEY,
                "tier.http.metrics-key=" + API_KEY,
                "tier.p-cscf.address=" + Joiner.on(',').join(addresses),
                "tier.diameter.identity=p-cscf.ims.test",
                "tier.p-cscf.allowed-pdfs=" + PDFS,
                "tier.p-cscf.core="
                        + Stream.concat(Stream.of(core), options.standbyCores().stream())
                                .map(SipServer::toString)
                                .collect(Collectors.joining(",")));
    }

    private static boolean hasIpv6Loopback() {
        return Port.udp(IPV6_LOOPBACK.toString(), 0).bindFailure().isEmpty();
    }

    private static PlannedService service(
            String name, String module, int httpPort, List<Port> ports, String... settings) {
        return new PlannedService(name, module, Port.tcp(httpPort), ports, List.of(settings));
    }

    private Program running(String name, List<PlannedService> services) {
        DataDirectory data = jvm.data();
        return new Program(
                name,
                services.stream().map(PlannedService::name).toList(),
                () -> command(services),
                () -> Map.of(
                        "STACK_API_KEY",
                        data.apiKey(),
                        "STACK_INTERNAL_KEY",
                        data.internalKey(),
                        "TIER_REDIS_URI",
                        new EmbeddedRedis(data).uri()),
                services.stream().flatMap(PlannedService::allPorts).toList(),
                Readiness.ofServices(services.stream().map(PlannedService::http).toList()));
    }

    private List<String> command(List<PlannedService> services) {
        services.forEach(service -> jvm.installation().requireCurrent(service.module()));
        List<String> arguments = new ArrayList<>(new ClassArchive(jvm).jvmOptions());
        if (services.size() > 1) {
            // Together they allocate several times as fast as one does.
            arguments.add("-Xmn96m");
        }
        arguments.addAll(List.of(
                "-jar", jvm.installation().jar(Installation.ALL_IN_ONE).toString(), "--spring.profiles.active=local"));
        services.stream().flatMap(PlannedService::arguments).forEach(arguments::add);
        return jvm.command(arguments);
    }
}
