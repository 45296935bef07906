package org.imstier.pdf.adapter.redis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.gx.PccRule;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.procedure.AdmissionControl;
import org.imstier.pdf.domain.procedure.Scenario;
import org.imstier.pdf.domain.rules.RuleTable;
import org.imstier.pdf.domain.session.ProvisioningMode;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.store.table.RecordFormat;
import org.junit.jupiter.api.Test;

class RedisSubscriberStoreTest {
    private static final RecordFormat<Subscriber> FORMAT = new RecordFormat<>(Subscriber.class);

    @Test
    void anAcknowledgedRuleIsStoredWithTheDigestThatOlderPdfsCompare() {
        Scenario scenario = new Scenario("").attach(Scenario.EPS, true);
        scenario.rx("af", Scenario.media(1, MediaType.AUDIO, 38_000));
        List<String> digests = scenario.acknowledge().install().stream()
                .map(added -> PccRule.digestOf(added.rule()))
                .toList();

        Subscriber stored = FORMAT.decode(FORMAT.encode(RedisSubscriberStore.withDigests(scenario.subscriber)));

        assertThat(stored.gatewaySessions().get(0).provisioning().rules().entries())
                .map(RuleTable.Entry::digest)
                .hasSize(2)
                .isEqualTo(digests);
        scenario.apply(stored);
        assertThat(scenario.sent).as("nothing is sent again").isEmpty();
    }

    @Test
    void aRestSessionIsStoredAsOneOfGqWithoutAnAf() {
        Scenario scenario = new Scenario("");
        AfRequest request = new AfRequest(
                new SessionId("rest"),
                AfKind.REST,
                null,
                Scenario.UE,
                ServiceInformation.NONE,
                AfRequest.Effect.REPLACES,
                AfRequest.Options.NONE,
                null,
                null);
        Subscriber subscriber =
                new AdmissionControl(() -> scenario.policy, new Apn("ims"), scenario).admit(Subscriber.NONE, request);

        String stored = FORMAT.encode(subscriber);

        assertThat(stored).contains("\"terms\":{\"via\":\"GQ\"").doesNotContain("\"af\"");
        assertThat(FORMAT.decode(stored)).isEqualTo(subscriber);
    }

    @Test
    void aGatewayThatReadsAStreamIsStoredAsRest() {
        RecordFormat<ProvisioningMode> format = new RecordFormat<>(ProvisioningMode.class);

        assertThat(format.encode(ProvisioningMode.EVENT_STREAM)).isEqualTo("{\"format\":1,\"record\":\"REST\"}");
        assertThat(format.decode("{\"format\":1,\"record\":\"REST\"}")).isEqualTo(ProvisioningMode.EVENT_STREAM);
    }
}
