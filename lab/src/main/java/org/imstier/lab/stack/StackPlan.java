package org.imstier.lab.stack;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Joiner;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.lab.core.LabCore;
import org.imstier.sip.message.SipServer;
import org.imstier.sip.message.Transport;

/** The processes of the local stack, with their names, ports and settings. */
record StackPlan(Installation installation, DataDirectory data, StackOptions options, List<String> moreJvmOptions) {
    private static final String LOOPBACK = "127.0.0.1";
    private static final String GATEWAY = "127.0.0.2";
    private static final IpAddress IPV6_LOOPBACK = IpAddress.of("::1");
    private static final String PDFS = "pdf-1.ims.test,pdf-2.ims.test";
    private static final int TOKEN_PORT = 18084;

    /** A heap grows only as its data does. */
    private static final String HEAP_LIMIT = "-Xmx2g";

    /** Where Kamailio and Open5GS look for their PCRF as their guides set them up. */
    private static final String LAB_REALMS = "epc.mnc001.mcc001.3gppnetwork.org,localdomain";

    /** Redis comes first. */
    List<Program> programs() {
        IpAddress sipAddress = options.sipAddress();
        List<Program> programs = new ArrayList<>(List.of(new EmbeddedRedis(data).program()));
        if (options.core() == null) {
            programs.add(core());
        }
        programs.addAll(List.of(
                token(),
                master(),
                pdf("pdf-1", 18082, 13871),
                pdf("pdf-2", 18083, 13872),
                gateway(sipAddress),
                pCscf(sipAddress)));
        return programs;
    }

    private Program core() {
        Port udp = Port.udp(LOOPBACK, LabCore.PORT);
        return new Program(
                "core",
                () -> java("-cp", jar("lab"), LabCore.class.getName()),
                Map::of,
                List.of(udp, Port.tcp(LabCore.PORT)),
                Readiness.ofSip(udp));
    }

    private Program token() {
        return service(
                "token", "token-service", TOKEN_PORT, List.of(), () -> Map.of("TIER_HTTP_KEY", data.internalKey()));
    }

    private Program master() {
        return service(
                "master",
                "master-pdf-service",
                8080,
                List.of(Port.tcp(StackOptions.DIAMETER_PORT)),
                () -> Map.of("TIER_HTTP_KEY", data.apiKey(), "TIER_MASTER_PDFKEY", data.internalKey()),
                "tier.master.other-realms=" + LAB_REALMS);
    }

    private Program pdf(String name, int httpPort, int diameterPort) {
        return service(
                name,
                "pdf-service",
                httpPort,
                List.of(Port.tcp(diameterPort)),
                () -> Map.of("TIER_HTTP_KEY", data.internalKey(), "TIER_PDF_TOKENSERVICE_KEY", data.internalKey()),
                "tier.diameter.identity=" + name + ".ims.test",
                "tier.diameter.master.port=" + options.pdfMasterPort(),
                "tier.pdf.diameter-port=" + diameterPort,
                "tier.pdf.policy-file=" + data.policyFile(),
                "tier.pdf.token-service.url=http://" + LOOPBACK + ":" + TOKEN_PORT);
    }

    private Program gateway(IpAddress sipAddress) {
        return service(
                "gateway",
                "gateway-adapter",
                18085,
                List.of(Port.udp(GATEWAY, ControlEndpoint.PORT), Port.udp(GATEWAY, GtpPacket.USER_PORT)),
                () -> Map.of("TIER_HTTP_KEY", data.apiKey()),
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

    private Program pCscf(IpAddress sipAddress) {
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
                () -> Map.of("TIER_HTTP_KEY", data.internalKey(), "TIER_HTTP_METRICSKEY", data.apiKey()),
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

    private Program service(
            String name,
            String module,
            int httpPort,
            List<Port> ports,
            Supplier<Map<String, String>> secrets,
            String... settings) {
        Port http = Port.tcp(httpPort);
        Supplier<Map<String, String>> environment = () -> {
            Map<String, String> all = new HashMap<>(secrets.get());
            all.put("TIER_REDIS_URI", new EmbeddedRedis(data).uri());
            return all;
        };
        List<String> arguments = Stream.concat(
                        Stream.of("server.port=" + httpPort, "spring.profiles.active=local"), Stream.of(settings))
                .map(setting -> "--" + setting)
                .toList();
        return new Program(
                name,
                () -> Stream.concat(java("-jar", jar(module)).stream(), arguments.stream())
                        .toList(),
                environment,
                Stream.concat(ports.stream(), Stream.of(http)).toList(),
                Readiness.ofService(http));
    }

    /** The data directory on the command line is how a process is later recognized as this stack's. */
    private List<String> java(String... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("-Dtier.data=" + data.root() + File.separator);
        command.add(installation.jvmOptions());
        command.add(HEAP_LIMIT);
        command.addAll(moreJvmOptions);
        command.addAll(List.of(arguments));
        return command;
    }

    private String jar(String module) {
        return installation.jar(module).toString();
    }
}
