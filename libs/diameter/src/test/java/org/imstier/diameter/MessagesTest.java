package org.imstier.diameter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.policy.binding.BindingInformation;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.FlowAuthorizer;
import org.imstier.policy.decision.Rule;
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
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MessagesTest {
    private static final SessionId SESSION = new SessionId("af.ims.test;1;2");
    private static final Origin ORIGIN =
            new Origin(new DiameterIdentity("af.ims.test"), new DiameterIdentity("ims.test"));

    @Property(seed = "11", tries = 300)
    void everyAaRequestIsReadBack(@ForAll("aaRequests") AaRequest request) {
        assertThat(AaRequest.read(DiameterMessage.decode(request.toInitialMessage(AfRoute.gq(ORIGIN), "icid", List.of())
                        .encode())))
                .isEqualTo(request);
    }

    @Property(seed = "12", tries = 300)
    void everyDecisionIsReadBack(@ForAll("aaRequests") AaRequest request, @ForAll @LongRange(min = 1) long version) {
        List<Rule> rules = FlowAuthorizer.authorize(request.service()).entrySet().stream()
                .map(flow -> new Rule(flow.getKey().toString(), flow.getValue()))
                .toList();
        BearerDecision decision = new BearerDecision(
                new BearerId(Octets.of(6)),
                BearerDecision.Action.ENFORCE,
                Decision.aggregate(version, rules),
                List.of("old"));

        Octets rar = decision.toReAuthRequest(SESSION, ORIGIN, ORIGIN).encode();

        assertThat(BearerDecision.read(DiameterMessage.decode(rar).avps())).isEqualTo(decision);
    }

    @Property(seed = "13", tries = 3000)
    void aDamagedRequestIsReadOrGivenAResult(
            @ForAll("aaRequests") AaRequest request, @ForAll @IntRange(max = 9999) int place, @ForAll byte value) {
        byte[] damaged = request.toUpdateMessage(AfRoute.gq(ORIGIN)).encode().toByteArray();
        damaged[20 + place % (damaged.length - 20)] = value;

        Throwable fault = catchThrowable(() -> AaRequest.read(DiameterMessage.decode(Octets.copyOf(damaged))));

        assertThat(fault == null || fault instanceof DiameterException)
                .as("%s", fault)
                .isTrue();
    }

    @Test
    void bindingInformationIsReadBack() {
        BearerEvent event = new BearerEvent(
                BearerEvent.Operation.MODIFICATION,
                new BearerId(Octets.of(1, 2)),
                new Nsapi(12),
                BindingMode.REPLACE,
                List.of(
                        new BindingInformation(Octets.of(1), List.of(new FlowId(1, 1), new FlowId(2, 1))),
                        new BindingInformation(Octets.of(2), List.of())));
        CreditControlRequest request = CreditControlRequest.update(SESSION, 3, event);

        assertThat(CreditControlRequest.read(
                        DiameterMessage.decode(request.toMessage(ORIGIN).encode())))
                .isEqualTo(request);
    }

    @Test
    void onGxAnUplinkFilterReadsTowardTheUe() {
        FlowDescription uplink = IpFilterRule.parse("permit in 17 from 10.0.0.1 to 192.0.2.1 5000");
        Rule rule = new Rule("r", new AuthorizedFlow(AuthorizedQos.NOTHING, FlowStatus.ENABLED, List.of(uplink)));
        BearerDecision decision = new BearerDecision(
                new BearerId(Octets.of(6)),
                BearerDecision.Action.ENFORCE,
                Decision.aggregate(1, List.of(rule)),
                List.of());

        Octets rar = decision.toReAuthRequest(SESSION, ORIGIN, ORIGIN).encode();

        assertThat(rar.toUtf8()).contains("permit out 17 from 192.0.2.1 5000 to 10.0.0.1");
        assertThat(rar.toHex()).contains("00000438" + "80000010" + "000028af" + "00000002");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "deny in 17 from any to any 5",
                "permit in 17 from any to any 5-6",
                "permit in 17 from any to any 5,6",
                "permit in 17 from !10.0.0.1 to any 5",
                "permit in 17 from assigned to any 5",
                "permit in 6 from any to any 5 setup",
                "permit in 17 from any to any 65536",
                "permit in 256 from any to any",
                "permit in 17 from 10.0.0.1/33 to any",
                ""
            })
    void aFilterBeyondTheRestrictionsGets5062(String rule) {
        assertThatExceptionOfType(DiameterException.class)
                .isThrownBy(() -> IpFilterRule.parse(rule))
                .satisfies(refusal -> assertThat(refusal.result().code()).isEqualTo(5062));
    }

    @Test
    void spacingAndATrailingNulDoNotChangeAFilter() {
        assertThat(IpFilterRule.format(IpFilterRule.parse(" permit out  ip from any to 2001:DB8::1/128 5 \0")))
                .isEqualTo("permit out ip from any to 2001:db8::1 5");
    }

    @Test
    @Timeout(value = 5, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aGroupWhoseLastAvpIsNotPaddedIsRead() {
        Avp group = new Avp(1, 0, true, Octets.fromHex("00000107" + "40000009" + "61"));

        assertThat(group.group().required(BaseAvps.SESSION_ID, Avp::text)).isEqualTo("a");
    }

    @Provide
    Arbitrary<AaRequest> aaRequests() {
        Arbitrary<Long> rates = Arbitraries.longs().between(0, Bitrate.MAX).injectNull(0.3);
        Arbitrary<RequestedBandwidth> bandwidths =
                Combinators.combine(rates, rates).as(RequestedBandwidth::new);
        Arbitrary<FlowStatus> statuses = Arbitraries.of(FlowStatus.class).injectNull(0.3);
        Arbitrary<Integer> numbers = Arbitraries.integers().between(0, 0xFFFF);
        Arbitrary<IpPrefix> prefixes = Arbitraries.of("10.0.0.1", "192.0.2.0/24", "2001:db8::7", "2001:db8:1::/64")
                .map(IpPrefix::of);
        Arbitrary<FlowDescription.End> ends = Combinators.combine(prefixes.injectNull(0.2), numbers.injectNull(0.3))
                .as(FlowDescription.End::new);
        Arbitrary<FlowDescription> descriptions = Combinators.combine(
                        Arbitraries.of(Direction.class), Arbitraries.of(6, 17).injectNull(0.2), ends, ends)
                .as(FlowDescription::new);
        Arbitrary<MediaSubComponent> flows = Combinators.combine(
                        numbers,
                        descriptions.list().ofMaxSize(2),
                        statuses,
                        Arbitraries.of(FlowUsage.class).injectNull(0.3),
                        bandwidths)
                .as(MediaSubComponent::new);
        Arbitrary<MediaComponent> components = Combinators.combine(
                        numbers,
                        Arbitraries.of(MediaType.class).injectNull(0.2),
                        statuses,
                        bandwidths,
                        Combinators.combine(rates, rates).as(RtcpBandwidth::new),
                        flows.list().ofMaxSize(3))
                .as(MediaComponent::new);
        return Combinators.combine(prefixes, components.list().ofMaxSize(3))
                .as((prefix, media) -> new AaRequest(
                        SESSION,
                        new UeIdentification(
                                new UeAddress(prefix),
                                new Imsi("001010000000001"),
                                new Msisdn("12025550101"),
                                new PublicIdentity("sip:alice@ims.test")),
                        new ServiceInformation(media),
                        List.of(AaRequest.Standing.values()).get(media.size() % 3)));
    }
}
