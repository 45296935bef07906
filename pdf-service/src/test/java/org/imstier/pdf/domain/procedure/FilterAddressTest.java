package org.imstier.pdf.domain.procedure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.pdf.domain.UeNames;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FilterAddressTest {
    private static final UeAddress V4 = Scenario.UE.addresses().get(0);
    private static final UeAddress V6 = UeAddress.of(IpAddress.of("2001:db8:1::5"));
    private static final UeNames BOTH = Scenario.ueAt(List.of(V4, V6));
    private static final MediaComponent OVER_V6 = Scenario.filtered(1, "permit out 17 from any to 2001:db8:1::5 4000");

    private final Scenario scenario = new Scenario("").attach(Scenario.GX, BOTH, Scenario.EPS, true);

    @Test
    void aCallOutlivesTheAddressThatItsMediaDoesNotUse() {
        call(OVER_V6);
        release(V4);

        assertThat(scenario.sent).isEmpty();
        scenario.rx("af", Scenario.status(1, FlowStatus.DISABLED));
        assertThat(scenario.acknowledge().installedNames()).containsExactly(Scenario.rule(1, 1, 1));
    }

    @Test
    void aCallEndsWithTheAddressThatItsMediaUses() {
        call(OVER_V6);
        release(V6);

        assertThat(scenario.told()).containsExactly("ASR BEARER_RELEASED");
    }

    @Test
    void ofMediaOnBothFamiliesOnlyThatOfTheAddressIsReleased() {
        call(OVER_V6, Scenario.media(2, MediaType.VIDEO, 400_000));
        release(V4);

        assertThat(scenario.told()).containsExactly("RELEASE_OF_BEARER [(2,1), (2,2)]");
        assertThat(scenario.acknowledge().remove()).containsExactly(Scenario.rule(1, 2, 1), Scenario.rule(1, 2, 2));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "permit out 17 from 192.0.2.1 to 10.0.0.2 4000",
                "permit out 17 from 2001:db8::1 to 10.0.0.1 4000",
                "permit in 17 from 10.0.0.1 4000 to 0.0.0.0 0"
            })
    void aFilterThatNoPacketOfTheUeCanMatchGetsNoRule(String filter) {
        scenario.rx("af", Scenario.filtered(1, filter), Scenario.media(2, MediaType.VIDEO, 400_000));

        assertThat(scenario.acknowledge().installedNames())
                .containsExactly(Scenario.rule(1, 2, 1), Scenario.rule(1, 2, 2));
    }

    @Test
    void theUnspecifiedAddressAndPortZeroStandForAny() {
        scenario.rx("af", Scenario.filtered(1, "permit out 17 from 0.0.0.0 0 to 10.0.0.1 4000"));

        assertThat(scenario.acknowledge().install())
                .flatMap(rule -> rule.rule().flow().filters())
                .map(IpFilterRule::format)
                .containsExactly("permit out 17 from any to 10.0.0.1 4000");
    }

    private void call(MediaComponent... media) {
        scenario.ask("af", AfKind.RX, BOTH, AfRequest.Effect.UPDATES, Scenario.ALL_EVENTS, media);
        scenario.acknowledge();
    }

    private void release(UeAddress address) {
        scenario.modify(new GatewayRequest.Modification(
                Scenario.GX, GatewayRequest.AccessReport.NONE, List.of(), List.of(address), List.of(), null));
    }
}
