package org.imstier.policy.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import org.imstier.common.data.TextFiles;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.MediaRule;
import org.imstier.policy.decision.Qci;
import org.imstier.policy.decision.QosClass;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaSubComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.RequestedBandwidth;
import org.imstier.policy.media.RtcpBandwidth;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.operator.FlowGrant;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.operator.Profile;
import org.imstier.policy.operator.Subject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyFileTest {
    private static final Profile BUILT_IN = Profile.builtIn(Duration.ofSeconds(1));
    private static final Subject ANYONE = new Subject(null, null, null);
    private static final String PROFILES = """
            # Fran\u00e7ais
            media:
              video: &video {ceiling: 2Mbit/s}
            profiles:
              - apns: IMS
                media:
                  audio: {<<: *video, default: 41 kbps}
              - imsis: [001010000000010 - 001010000000019, "00102*"]
                msisdns: +1202555*
                limits: {sessions: 2}
              - apns: [ims]
                imsis: 001010000000011
                limits: {sessions: 3}
                media: {audio: {ceiling: {uplink: 64k}}}
            """;

    @ParameterizedTest
    @CsvSource({
        "64 kbps,64000",
        "2Mbit/s,2000000",
        "1.5 Mbps,1500000",
        "64K,64000",
        "64 KBPS,64000",
        "12.2 kb/s,12200",
        "64\u00a0kbit/s,64000",
        "800 bit/s,800",
        "1 Gbit/sec,1000000000",
        "2 mbits,2000000",
        "0,0",
        "Unlimited,4294967295"
    })
    void ratesAreReadAsPeopleTypeThem(String typed, long bps) {
        assertThat(parse("media:\n  audio:\n    ceiling: " + typed)
                        .profileOf(ANYONE)
                        .ruleFor(MediaType.AUDIO)
                        .ceiling())
                .isEqualTo(new Bitrate(bps, bps));
    }

    @ParameterizedTest
    @CsvSource({"500ms,500", "5 s,5000", "0.5s,500", "2 min,120000", "0,0"})
    void soAreTimes(String typed, long millis) {
        assertThat(parse("revocation: {after-session-end: " + typed + "}")
                        .profileOf(ANYONE)
                        .revocation())
                .isEqualTo(new Profile.Revocation(Duration.ofMillis(millis), Duration.ofSeconds(1)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            media:~  audio:~    ceiling: 64           | line 3: media.audio.ceiling: '64' needs a unit
            media:~  audio:~    ceiling: 8 kB/s       | line 3: media.audio.ceiling: '8 kB/s' counts bytes
            media:~  audio:~    ceiling: 1,5 Mbps     | line 3: media.audio.ceiling: '1,5 Mbps' is not a rate
            media:~  audio:~    ceiling: -1 kbps      | line 3: media.audio.ceiling: '-1 kbps' is not a rate
            media:~  audio:~    ceiling: 5 Gbps       | line 3: media.audio.ceiling: '5 Gbps' is above
            media:~  audio:~    ceiling:              | line 3: media.audio.ceiling: it has no value
            media:~  audio:~    ceiling:64kbps        | line 3: media.audio: expected 'name: value' lines
            media:~  audio:~    default: unlimited    | line 3: media.audio.default: a default is reserved for a flow
            media: {text: {default: {uplink: unlimited}}} | line 1: media.text.default: a default is reserved for a flow
            media:~  voice: {}                        | line 2: media: 'voice' is not one of audio, video
            limits: {}~limits: {}                     | line 2: 'limits' is given twice
            limits:~\tsessions: 1                     | line 2: this is not valid YAML: found character '\\t(TAB)'
            limits: {sessions: 1~media: {}            | line 2: this is not valid YAML
            limits: {}~---~limits: {}                 | line 2: this is not valid YAML
            limits: {}~media: \u0007.                 | line 2: YAML does not allow the character U+0007
            classes:~  streaming: {qci: 9}            | line 2: classes.streaming.qci: this needs a QCI with a guaranteed rate
            gateway:~  default-qci: 1                 | line 2: gateway.default-qci: this needs a QCI without
            emergency:~  arp: 16                      | line 2: emergency.arp: a priority level is 1 to 15
            gateway: {barred: maybe}                  | line 1: gateway.barred: 'maybe' is neither true nor false
            revocation: {after-session-end: 5}        | line 1: revocation.after-session-end: '5' is not a time
            profiles:~- limits: {}                    | line 2: profiles: a profile needs apns, imsis or msisdns
            profiles:~- apns: []                      | line 2: profiles.apns: it is empty
            profiles:~- imsis: 00101                  | line 2: profiles.imsis: '00101' is too short for an IMSI
            profiles:~- msisdns: 20-1                 | line 2: profiles.msisdns: the ends of '20-1' differ in length
            profiles:~- apns: a~  limits: {sessions: x} | line 3: profiles.limits.sessions: 'x' is not a whole number
            """)
    void aFaultIsNamedWithItsLine(String lines, String fault) {
        assertThatThrownBy(() -> parse(lines.replace("~", "\r\n")))
                .isInstanceOf(PolicyFileException.class)
                .hasMessageStartingWith(fault);
    }

    @Property(seed = "42", tries = 3000)
    void aDamagedFileIsReadOrRefusedWithALine(
            @ForAll @IntRange(max = 9999) int place, @ForAll @CharRange(to = '~') char typed) {
        char[] damaged = PROFILES.toCharArray();
        damaged[place % damaged.length] = typed;

        Throwable fault = catchThrowable(() ->
                parse(new String(damaged)).profileOf(new Subject(new Apn("ims"), new Imsi("001010000000011"), null)));

        assertThat(fault == null || fault instanceof PolicyFileException)
                .as("%s", fault)
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "# nothing\n", "---\n", "media:\n#  audio: {}\nprofiles:\n"})
    void silenceMeansTheBuiltInValues(String text) {
        assertThat(parse(text).profileOf(ANYONE)).isEqualTo(BUILT_IN);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "windows-1252,false"})
    void everyProfileThatSelectsAUeAmendsThoseBeforeItHoweverTheFileWasSaved(
            String encoding, boolean marked, @TempDir Path directory) throws IOException {
        Path file = Files.write(
                directory.resolve("p"), ((marked ? "\uFEFF" : "") + PROFILES.replace("\n", "\r\n")).getBytes(encoding));
        OperatorPolicy policy = parse(TextFiles.read(file));

        Profile all = policy.profileOf(new Subject(new Apn("ims"), new Imsi("001010000000011"), null));
        assertThat(all.ruleFor(MediaType.AUDIO))
                .isEqualTo(new MediaRule(new Bitrate(41_000, 41_000), new Bitrate(64_000, 2_000_000), null));
        assertThat(all.limits().sessions()).isEqualTo(3);
        assertThat(Stream.of(
                        "001010000000009",
                        "001010000000010",
                        "001010000000019",
                        "001010000000020",
                        "00101000000001",
                        "001029999999999"))
                .map(imsi -> policy.profileOf(new Subject(null, new Imsi(imsi), null))
                                .limits()
                                .sessions()
                        == 2)
                .containsExactly(false, true, true, false, false, true);
        assertThat(policy.profileOf(new Subject(new Apn("internet"), null, new Msisdn("12025550101")))
                        .limits()
                        .sessions())
                .isEqualTo(2);
    }

    @Test
    void mediaAboveItsCeilingIsLoweredOrRefused() {
        FlowDescription.End end = new FlowDescription.End(null, 5000);
        MediaSubComponent flow = new MediaSubComponent(
                1,
                List.of(new FlowDescription(Direction.UPLINK, FlowDescription.UDP, end, end)),
                null,
                null,
                RequestedBandwidth.ABSENT);
        ServiceInformation text = new ServiceInformation(List.of(new MediaComponent(
                1, MediaType.TEXT, null, new RequestedBandwidth(9_000L, null), RtcpBandwidth.ABSENT, List.of(flow))));
        String ceiling =
                "media: {text: {ceiling: 8 kbps, class: conversational}}\nclasses: {conversational: {qci: 3, arp: {level: 4, may-preempt: yes}}}\n";
        Profile refusing = parse(ceiling + "above-ceiling: refuse").profileOf(ANYONE);

        assertThat(parse(ceiling).profileOf(ANYONE).grant(text, false))
                .map(FlowGrant::qos)
                .containsExactly(new AuthorizedQos(
                        QosClass.CONVERSATIONAL, new Bitrate(8_000, 0), new Qci(3), new Arp(4, true, true)));
        assertThatThrownBy(() -> refusing.grant(text, false))
                .hasMessage("flow (1,1) asks for 9000/0 bit/s, and its ceiling is 8000/8000 bit/s");
        assertThat(refusing.grant(text, true).get(0).qos().arp()).isEqualTo(new Arp(1, true, false));
    }

    private static OperatorPolicy parse(String text) {
        return PolicyFile.parse(text, BUILT_IN);
    }
}
