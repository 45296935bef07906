package org.imstier.pdf.subscriber;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.EventTrigger;
import org.imstier.diameter.gx.SessionReport;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.operator.DefaultBearer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FilterAddressTest {
    private static final UeAddress V4 = Script.UE.address();
    private static final UeAddress V6 = UeAddress.of(IpAddress.of("2001:db8:1::5"));
    private static final UeIdentification BOTH = Script.UE.at(List.of(V4, V6));
    private static final MediaComponent OVER_V6 = Script.filtered(1, "permit out 17 from any to 2001:db8:1::5 4000");

    private final Script script = new Script("").attach(Script.GX, BOTH, Script.EPS, true);

    @Test
    void aCallOutlivesTheAddressThatItsMediaDoesNotUse() {
        call(OVER_V6);
        release(V4);

        assertThat(script.sent).isEmpty();
        script.rx("af", Script.status(1, FlowStatus.DISABLED));
        assertThat(script.acknowledge().installedNames()).containsExactly(Script.rule(1, 1, 1));
    }

    @Test
    void aCallEndsWithTheAddressThatItsMediaUses() {
        call(OVER_V6);
        release(V6);

        assertThat(script.told()).containsExactly("ASR BEARER_RELEASED");
    }

    @Test
    void ofMediaOnBothFamiliesOnlyThatOfTheAddressIsReleased() {
        call(OVER_V6, Script.media(2, MediaType.VIDEO, 400_000));
        release(V4);

        assertThat(script.told()).containsExactly("RELEASE_OF_BEARER [(2,1), (2,2)]");
        assertThat(script.acknowledge().remove()).containsExactly(Script.rule(1, 2, 1), Script.rule(1, 2, 2));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "permit out 17 from 192.0.2.1 to 10.0.0.2 4000",
                "permit out 17 from 2001:db8::1 to 10.0.0.1 4000",
                "permit in 17 from 10.0.0.1 4000 to 0.0.0.0 0"
            })
    void aFilterThatNoPacketOfTheUeCanMatchGetsNoRule(String filter) {
        script.rx("af", Script.filtered(1, filter), Script.media(2, MediaType.VIDEO, 400_000));

        assertThat(script.acknowledge().installedNames()).containsExactly(Script.rule(1, 2, 1), Script.rule(1, 2, 2));
    }

    @Test
    void theUnspecifiedAddressAndPortZeroStandForAny() {
        script.rx("af", Script.filtered(1, "permit out 17 from 0.0.0.0 0 to 10.0.0.1 4000"));

        assertThat(script.acknowledge().install())
                .flatMap(rule -> rule.rule().flow().filters())
                .map(IpFilterRule::format)
                .containsExactly("permit out 17 from any to 10.0.0.1 4000");
    }

    private void call(MediaComponent... media) {
        script.ask("af", AfInterface.RX, BOTH, AfRequest.Effect.UPDATES, Script.ALL_EVENTS, media);
        script.acknowledge();
    }

    private void release(UeAddress address) {
        SessionReport report = new SessionReport(
                AccessType.UNKNOWN,
                null,
                List.of(),
                DefaultBearer.UNKNOWN,
                List.of(EventTrigger.UE_IP_ADDRESS_RELEASE),
                List.of());
        script.creditControl(new CreditControlRequest(
                Script.GX,
                CreditControlRequest.Type.UPDATE,
                1,
                UeIdentification.NONE.at(List.of(address)),
                null,
                null,
                report));
    }
}
