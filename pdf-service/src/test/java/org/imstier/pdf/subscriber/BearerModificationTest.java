package org.imstier.pdf.subscriber;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.gx.CreditControlAnswer;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.binding.TftFilter;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.media.MediaType;
import org.junit.jupiter.api.Test;

class BearerModificationTest {
    @Test
    void aBearerThatChangesWithoutItsTftIsToldWhatIsAuthorized() {
        Script script = new Script("").attach(AccessType.GPRS, false);
        script.rx("af", Script.media(1, MediaType.AUDIO, 38_000));
        TftFilter.End any = new TftFilter.End(null, 0, 65_535);
        CreditControlAnswer bound =
                script.creditControl(event(BearerEvent.Operation.ESTABLISHMENT, List.of(new TftFilter(17, any, any))));

        CreditControlAnswer changed = script.creditControl(event(BearerEvent.Operation.MODIFICATION, List.of()));

        assertThat(changed.decision()).isEqualTo(bound.decision());
        assertThat(changed.decision().decision().qos().rate()).isEqualTo(new Bitrate(40_600, 40_600));
    }

    private static CreditControlRequest event(BearerEvent.Operation operation, List<TftFilter> tft) {
        return CreditControlRequest.update(
                Script.GX,
                1,
                new BearerEvent(operation, new BearerId(Octets.of(6)), null, BindingMode.ADD, List.of(), tft));
    }
}
