package org.imstier.policy.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.policy.media.Direction.DOWNLINK;
import static org.imstier.policy.media.Direction.UPLINK;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.imstier.common.id.FlowId;
import org.imstier.common.net.IpPrefix;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.FlowUsage;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaSubComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.RequestedBandwidth;
import org.imstier.policy.media.RtcpBandwidth;
import org.imstier.policy.media.ServiceInformation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlowAuthorizerTest {
    private static final FlowId RTP = new FlowId(1, 1);
    private static final FlowId RTCP = new FlowId(1, 2);
    private static final RequestedBandwidth AS_38 = new RequestedBandwidth(38_000L, 38_000L);

    @ParameterizedTest
    @CsvSource({"600, 2000, 2600", "600, , 1900", ", 2500, 2500", ", , 1900", "0, 0, 0"})
    void rtcpGetsItsOwnBandwidthsOrFivePercent(Long rs, Long rr, long expected) {
        Map<FlowId, AuthorizedFlow> flows = authorize(new MediaComponent(
                1, MediaType.AUDIO, null, AS_38, new RtcpBandwidth(rs, rr), List.of(rtp(UPLINK, DOWNLINK), rtcp())));

        assertThat(flows.get(RTP).qos().rate()).isEqualTo(new Bitrate(38_000, 38_000));
        assertThat(flows.get(RTCP).qos().rate()).isEqualTo(new Bitrate(expected, expected));
    }

    @ParameterizedTest
    @CsvSource({"AUDIO, 1", "VIDEO, 2", "APPLICATION, 2", "CONTROL, 6", "DATA, 8", "TEXT, 9", "OTHER, 9"})
    void theMediaTypeGivesTheClassOfBothFlows(MediaType type, int qci) {
        assertThat(authorize(component(1, type, rtp(UPLINK, DOWNLINK), rtcp())).values())
                .extracting(flow -> flow.qos().qosClass().qci())
                .containsExactly(qci, qci);
    }

    @Test
    void oneWayMediaIsAStreamWithNoRateTheOtherWay() {
        AuthorizedQos qos = authorize(component(1, MediaType.VIDEO, rtp(DOWNLINK), rtcp()))
                .get(RTP)
                .qos();

        assertThat(qos).isEqualTo(new AuthorizedQos(QosClass.STREAMING, new Bitrate(0, 38_000)));
    }

    @Test
    void removingTheTwoWayMediaDoesNotMakeTheRestAStream() {
        Map<FlowId, AuthorizedFlow> flows = afterUpdate(
                List.of(
                        component(1, MediaType.VIDEO, rtp(DOWNLINK)),
                        component(2, MediaType.AUDIO, rtp(UPLINK, DOWNLINK))),
                MediaComponent.removed(2));

        assertThat(flows).containsOnlyKeys(RTP);
        assertThat(flows.get(RTP).qos().qosClass()).isEqualTo(QosClass.CONVERSATIONAL);
    }

    @Test
    void anUpdateOfTheStatusAloneClosesTheMediaGateAndKeepsTheRest() {
        MediaComponent call = component(1, MediaType.AUDIO, rtp(UPLINK, DOWNLINK), rtcp());

        Map<FlowId, AuthorizedFlow> held = afterUpdate(
                List.of(call),
                new MediaComponent(
                        1, null, FlowStatus.DISABLED, RequestedBandwidth.ABSENT, RtcpBandwidth.ABSENT, List.of()));

        AuthorizedFlow before = authorize(call).get(RTP);
        assertThat(held.get(RTP)).isEqualTo(new AuthorizedFlow(before.qos(), FlowStatus.DISABLED, before.filters()));
        assertThat(held.get(RTCP).gate()).isEqualTo(FlowStatus.ENABLED);
    }

    @Test
    void aFlowsOwnRateBeatsItsComponentsUntilTheComponentGetsANewOne() {
        MediaSubComponent own = new MediaSubComponent(
                1, rtp(UPLINK, DOWNLINK).descriptions(), null, null, new RequestedBandwidth(10_000L, 10_000L));
        MediaComponent call = component(1, MediaType.AUDIO, own);
        MediaComponent update = new MediaComponent(
                1, null, null, new RequestedBandwidth(50_000L, null), RtcpBandwidth.ABSENT, List.of());

        assertThat(authorize(call).get(RTP).qos().rate()).isEqualTo(new Bitrate(10_000, 10_000));
        assertThat(afterUpdate(List.of(call), update).get(RTP).qos().rate()).isEqualTo(new Bitrate(50_000, 10_000));
    }

    @Test
    void mediaWithoutARateGetsTheDefaultOfItsType() {
        MediaComponent bare = new MediaComponent(
                1,
                MediaType.AUDIO,
                null,
                RequestedBandwidth.ABSENT,
                RtcpBandwidth.ABSENT,
                List.of(rtp(UPLINK, DOWNLINK)));

        assertThat(authorize(bare).get(RTP).qos().rate()).isEqualTo(new Bitrate(88_000, 88_000));
    }

    @Test
    void aDescriptionWithoutAPortReservesItsRateButIsNoFilter() {
        FlowDescription open = new FlowDescription(UPLINK, 17, FlowDescription.End.ANY, FlowDescription.End.ANY);

        AuthorizedFlow flow = authorize(component(
                        1,
                        MediaType.AUDIO,
                        new MediaSubComponent(1, List.of(open), null, null, RequestedBandwidth.ABSENT)))
                .get(RTP);

        assertThat(flow.qos().rate().uplink()).isEqualTo(38_000);
        assertThat(flow.filters()).isEmpty();
    }

    @Test
    void whatAnAfLeavesOutIsSentAsRemoved() {
        ServiceInformation before = new ServiceInformation(List.of(
                component(1, MediaType.AUDIO, rtp(UPLINK, DOWNLINK), rtcp()),
                component(2, MediaType.VIDEO, rtp(UPLINK))));
        ServiceInformation after =
                new ServiceInformation(List.of(component(1, MediaType.AUDIO, rtp(UPLINK, DOWNLINK))));

        ServiceInformation known = before.updatedBy(after.withRemovalsSince(before));

        assertThat(FlowAuthorizer.authorize(known)).containsOnlyKeys(RTP);
        assertThat(FlowAuthorizer.authorize(known.updatedBy(before))).isEqualTo(FlowAuthorizer.authorize(before));
    }

    private static Map<FlowId, AuthorizedFlow> authorize(MediaComponent component) {
        return FlowAuthorizer.authorize(new ServiceInformation(List.of(component)));
    }

    private static Map<FlowId, AuthorizedFlow> afterUpdate(List<MediaComponent> before, MediaComponent update) {
        return FlowAuthorizer.authorize(
                new ServiceInformation(before).updatedBy(new ServiceInformation(List.of(update))));
    }

    private static MediaComponent component(int number, MediaType type, MediaSubComponent... flows) {
        return new MediaComponent(number, type, FlowStatus.ENABLED, AS_38, RtcpBandwidth.ABSENT, List.of(flows));
    }

    private static MediaSubComponent rtp(Direction... directions) {
        return flow(1, FlowUsage.NO_INFORMATION, directions);
    }

    private static MediaSubComponent rtcp() {
        return flow(2, FlowUsage.RTCP, UPLINK, DOWNLINK);
    }

    private static MediaSubComponent flow(int number, FlowUsage usage, Direction... directions) {
        FlowDescription.End end = new FlowDescription.End(IpPrefix.of("192.0.2.1"), 5000 + number);
        List<FlowDescription> descriptions = Stream.of(directions)
                .map(direction -> new FlowDescription(direction, FlowDescription.UDP, end, end))
                .toList();
        return new MediaSubComponent(number, descriptions, null, usage, RequestedBandwidth.ABSENT);
    }
}
