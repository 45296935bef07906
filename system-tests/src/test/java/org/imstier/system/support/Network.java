package org.imstier.system.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.util.concurrent.Uninterruptibles;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.gtp.tunnel.CommonFlags;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.lab.sim.Sgsn;
import org.imstier.lab.sim.SgsnOptions;
import org.imstier.lab.support.RestClient;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import tools.jackson.databind.JsonNode;

/** An SGSN and UEs for one test. Each UE has an IMSI and a user name that no other test uses. */
public final class Network implements BeforeEachCallback, AfterEachCallback {
    public static final InetSocketAddress P_CSCF = IpAddress.of("127.0.0.1").withPort(5060);
    public static final Nsapi MEDIA = new Nsapi(6);
    public static final QosProfile GREEDY = QosProfile.of(TrafficClass.CONVERSATIONAL, 2000);

    private static final AtomicInteger NUMBERS = new AtomicInteger(1000);

    private final List<LabUe> ues = new ArrayList<>();
    private final List<Phone> phones = new ArrayList<>();
    private final List<MobileStation> stations = new ArrayList<>();
    private final Map<String, Sgsn> sgsns = new HashMap<>();
    private Sgsn sgsn;

    @Override
    public void beforeEach(ExtensionContext context) {
        sgsn = sgsn("127.0.0.3", SgsnOptions.DEFAULT);
    }

    /** Detaches the UEs, so that the gateway has nothing to tell the next test's SGSN. */
    @Override
    public void afterEach(ExtensionContext context) {
        try {
            phones.forEach(Phone::close);
            ues.forEach(LabUe::close);
            Stream.concat(ues.stream().map(LabUe::station), stations.stream())
                    .filter(station -> station.has(MobileStation.PRIMARY))
                    .forEach(station -> station.deactivate(MobileStation.PRIMARY));
        } finally {
            sgsns.values().forEach(Sgsn::close);
        }
    }

    public Sgsn sgsn() {
        return sgsn;
    }

    /** One more. */
    public Sgsn sgsn(String address, SgsnOptions options) {
        Sgsn added = new Sgsn(IpAddress.of(address), options, event -> {}, Clock.systemUTC());
        sgsns.put(address, added);
        added.open();
        return added;
    }

    public Sgsn sgsnAt(String address) {
        return sgsns.get(address);
    }

    public MobileStation station() {
        return station(sgsn);
    }

    /** One that has no context yet, and no phone. */
    public MobileStation station(Sgsn at) {
        return station(at, NUMBERS.incrementAndGet());
    }

    /** The same subscriber at another SGSN. */
    public MobileStation sameAs(MobileStation station, Sgsn at) {
        return station(at, Integer.parseInt(station.imsi().toString().substring(10)));
    }

    private MobileStation station(Sgsn at, int number) {
        MobileStation station = LabUe.newStation(at, "user" + number, number);
        stations.add(station);
        return station;
    }

    public LabUe attached() {
        return attached(sgsn, false);
    }

    /** A UE that the network may ask for contexts. */
    public LabUe takingRequests() {
        return takingRequests(sgsn);
    }

    public LabUe takingRequests(Sgsn at) {
        return attached(at, true);
    }

    private LabUe attached(Sgsn at, boolean takesRequests) {
        int number = NUMBERS.incrementAndGet();
        MobileStation station = LabUe.newStation(at, "user" + number, number);
        station.attach(EndUserAddress.DYNAMIC_IPV4, new CommonFlags(false, takesRequests));
        LabUe ue = LabUe.of(station, event -> {});
        ues.add(ue);
        return ue;
    }

    public LabUe registered() {
        return registered(sgsn);
    }

    public LabUe registered(Sgsn at) {
        LabUe ue = attached(at, false);
        ue.phone().register(600);
        return ue;
    }

    /** A phone with no context, on a loopback address of its own. */
    public Phone phone(String user) {
        int number = NUMBERS.incrementAndGet();
        // The JDK binds no socket to a loopback address that ends in 255.
        IpAddress address = IpAddress.of("127.46." + number / 255 + "." + number % 255);
        return phone(user, address.withPort(Phone.PORT));
    }

    public Phone phone(String user, InetSocketAddress local) {
        Phone phone = new Phone(user, local, P_CSCF, event -> {});
        phones.add(phone);
        return phone;
    }

    /** Opens a REST session with one UDP flow, and gives it. */
    public static JsonNode audioSession(Object ue) {
        return new Api().call("POST", "/sessions", """
        {'ue': {'address': '%1$s'}, 'components': [{'number': 1, 'type': 'AUDIO', 'uplinkBps': 41000, 'downlinkBps': 41000,
          'flows': [{'number': 1, 'filters': ['permit out 17 from any to %1$s 4000']}]}]}""".formatted(ue)).ok();
    }

    /** A call that the caller has put on its media context. */
    public static PhoneCall boundCall(LabUe from, LabUe to, int port) {
        PhoneCall call = from.call(to, port);
        assertThat(kbps(from.station()
                        .activate(
                                MEDIA,
                                GREEDY,
                                tft(TftOperation.CREATE_NEW_TFT, call.caller().token()))))
                .isEqualTo(41);
        return call;
    }

    public static TrafficFlowTemplate tft(TftOperation operation, Octets... tokens) {
        return MobileStation.tft(
                operation,
                Stream.of(tokens)
                        .map(token -> new TokenParameter(token, Audio.FLOWS))
                        .toArray(TokenParameter[]::new));
    }

    /** The guaranteed uplink rate of an acceptance. */
    public static long kbps(GtpMessage response) {
        return kbps(MobileStation.accepted(response).qos());
    }

    public static long kbps(QosProfile qos) {
        return qos.kbps(QosProfile.Rate.GUARANTEED_UPLINK).orElseThrow();
    }

    public static JsonNode view(Object ue) {
        RestClient.Reply reply = Lab.rest().ue(ue);
        assertThat(reply.status()).as("%s", reply.body()).isEqualTo(200);
        return reply.body();
    }

    public static int sessionCount(Object ue) {
        return view(ue).path("sessionCount").asInt();
    }

    /** The authorized uplink rate of each of the UE's contexts, by NSAPI. */
    public static Map<Integer, Long> contexts(IpAddress ue) {
        return view(ue).path("contexts")
                .valueStream()
                .collect(Collectors.toMap(
                        context -> context.path("nsapi").asInt(),
                        context -> context.path("uplinkBps").asLong()));
    }

    public static int unusedPort() {
        return 20_000 + NUMBERS.incrementAndGet();
    }

    /** A media context with the token in its PCO, where it covers all of the call's flows as they come and go. */
    public static RequestedContext coveringAll(LabUe ue, Octets token) {
        Octets container =
                new OctetWriter().put(Octets.fromHex("00f110")).put(token).toOctets();
        return ue.station().context(MEDIA, GREEDY, null, ProtocolConfigurationOptions.of(0xFF00, container));
    }

    public static void bindAll(LabUe ue, Octets token) {
        assertThat(ue.station().activate(coveringAll(ue, token)).cause()).isEqualTo(Cause.REQUEST_ACCEPTED);
    }

    public static void awaitSessions(int count, LabUe... ues) {
        await().pollDelay(Duration.ZERO)
                .untilAsserted(() -> assertThat(Stream.of(ues))
                        .map(ue -> sessionCount(ue.address()))
                        .containsOnly(count));
    }

    /**
     * Each flow on the UE's media context: its id, its rates up and down, its gate, and the port that each filter is
     * for.
     */
    public static List<String> flows(LabUe ue) {
        return view(ue.address())
                .at("/contexts/1/flows")
                .valueStream()
                .map(flow -> flow.path("name").asString().replaceFirst("[^-]*-", "") + " " + flow.path("uplinkBps")
                        + "/" + flow.path("downlinkBps") + " "
                        + flow.path("gate").asString()
                        + flow.path("filters")
                                .valueStream()
                                .map(filter -> filter.asString().replaceFirst(".* ", " "))
                                .collect(Collectors.joining()))
                .toList();
    }

    /** Its notes and refusals. */
    public static List<String> trace(Object ue) {
        return trace(ue, event -> !event.path("kind").asString().equals("ROUTINE"));
    }

    public static List<String> wholeTrace(Object ue) {
        return trace(ue, event -> true);
    }

    /** It gives the services time to store their latest events. */
    private static List<String> trace(Object ue, Predicate<JsonNode> wanted) {
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(400));
        RestClient.Reply reply = Lab.trace(ue);
        assertThat(reply.status()).as("%s", reply.body()).isEqualTo(200);
        return reply.body()
                .path("events")
                .valueStream()
                .filter(wanted)
                .map(event -> event.path("protocol").asString() + " "
                        + event.path("summary").asString() + ": "
                        + event.path("reason").asString())
                .toList();
    }

    public static PdfPreference pdfOf(LabUe ue) {
        return new PdfPreference(
                new DiameterIdentity(view(ue.address()).path("pdf").asString()));
    }

    public static PdfPreference otherPdf(LabUe ue) {
        return new PdfPreference(
                new DiameterIdentity(pdfOf(ue).pdf().name().startsWith("pdf-1") ? "pdf-2.ims.test" : "pdf-1.ims.test"));
    }
}
