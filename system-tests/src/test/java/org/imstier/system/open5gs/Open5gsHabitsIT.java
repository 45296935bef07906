package org.imstier.system.open5gs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.open5gs.RxCalls.filters;
import static org.imstier.system.open5gs.RxCalls.voice;
import static org.imstier.system.support.DiameterCodes.ASR;
import static org.imstier.system.support.DiameterCodes.RAR;
import static org.imstier.system.support.DiameterCodes.SERVICE_URN;
import static org.imstier.system.support.DiameterCodes.SPECIFIC_ACTION;
import static org.imstier.system.support.RawAvp.avp;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.imstier.system.support.Api;
import org.imstier.system.support.Lab;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Each habit of Open5GS's SMF, with a radio that takes 300 ms. */
@ExtendWith(Lab.class)
class Open5gsHabitsIT {
    @RegisterExtension
    final PacketCores cores = new PacketCores();

    @AutoClose
    final RxCalls calls = new RxCalls();

    @Test
    void aUeAttachesInTheSmfsOwnRealmAndTheProfileIsShown() {
        AttachedUe ue = cores.attach();

        assertThat(new Api()
                        .get("/ues/" + ue.ipv4())
                        .at("/connections/0/profile")
                        .asString())
                .isEqualTo("open5gs");
        assertThat(PeerStatuses.awaitUp(cores.core().identity()).path("profile").asString())
                .isEqualTo("open5gs");
    }

    @Test
    void aCallThatIsAnsweredAtOnceGetsOneWholeBearer() throws InterruptedException {
        AttachedUe ue = cores.attach();

        String call = calls.call(ue, voice(ue, 4000, 0, 38));
        Thread.sleep(100);
        calls.change(call, ue, voice(ue, 4000, 5000, 38));

        ue.awaitBearers(all -> assertThat(all).isNotEmpty());
        assertThat(ue.bearers().values()).singleElement().satisfies(bearer -> {
            assertThat(bearer.filters()).containsExactlyInAnyOrderElementsOf(filters(ue.ipv4(), 4000, 5000));
            assertThat(bearer.qci()).isEqualTo(1);
            assertThat(bearer.guaranteedKbps()).isEqualTo(40);
        });
    }

    @Test
    void aCallThatEndsBeforeItsBearerIsUpLeavesNone() {
        AttachedUe ue = cores.attach();

        calls.hangUp(calls.call(ue, voice(ue, 4000, 5000, 38)));

        ue.awaitBearers(all -> assertThat(all).isNotEmpty());
        ue.awaitNoBearer();
    }

    @Test
    void aFourthCallIsToldOfTheShortageAndGetsTheFirstBearerThatIsFree() {
        AttachedUe ue = cores.attach();
        List<String> three = Stream.of(4000, 4010, 4020)
                .map(port -> calls.call(ue, voice(ue, port, 5000, 38)))
                .toList();
        ue.awaitBearers(all ->
                assertThat(all).hasSize(3).allMatch(bearer -> bearer.filters().size() == 4));

        String fourth = calls.call(ue, voice(ue, 4030, 5000, 38), avp(SPECIFIC_ACTION, 9));

        assertThat(calls.af.accept(RAR).session()).isEqualTo(fourth);
        assertThat(new Api().get("/ues/" + ue.ipv4() + "/sessions").toString()).contains("no dedicated bearer left");
        calls.hangUp(three.get(0));
        ue.awaitBearers(all -> assertThat(all)
                .hasSize(3)
                .anyMatch(bearer -> bearer.filters().containsAll(filters(ue.ipv4(), 4030, 5000))));
    }

    @Test
    void changesOfRateKeepTheBearerAndItsFilters() {
        AttachedUe ue = cores.attach();
        String call = calls.call(ue, voice(ue, 4000, 5000, 38));
        cores.core().radio().delay(() -> 20);

        for (int kbps : List.of(40, 50, 30, 60, 24, 64)) {
            calls.change(call, ue, voice(ue, 4000, 5000, kbps));
            ue.awaitBearers(
                    all -> assertThat(all).map(RadioBearer::guaranteedKbps).containsExactly(kbps + 2L));
        }

        assertThat(ue.bearers()).containsOnlyKeys(6);
        assertThat(ue.bearers().get(6).filters()).containsExactlyInAnyOrderElementsOf(filters(ue.ipv4(), 4000, 5000));
    }

    @Test
    void changedFiltersAndAChangedPriorityReplaceTheBearer() {
        AttachedUe ue = cores.attach();
        String call = calls.call(ue, voice(ue, 4000, 5000, 38));

        for (int remotePort = 5010; remotePort <= 5050; remotePort += 10) {
            calls.change(call, ue, voice(ue, 4000, remotePort, 38));
        }
        ue.awaitBearers(all -> assertThat(all)
                .map(bearer -> Set.copyOf(bearer.filters()))
                .containsExactly(Set.copyOf(filters(ue.ipv4(), 4000, 5050))));

        calls.change(call, ue, voice(ue, 4000, 5050, 38), avp(SERVICE_URN, "sos"));
        ue.awaitBearers(all -> assertThat(all).map(RadioBearer::priority).containsExactly(1));
    }

    @Test
    void aNewAttachEndsTheFormerSessionAndItsCalls() {
        AttachedUe former = cores.attach();
        AttachedUe data = cores.attach(former.imsi(), "internet", false);
        String call = calls.call(former, voice(former, 4000, 5000, 38));
        former.awaitBearers(all -> assertThat(all).isNotEmpty());

        AttachedUe anew = cores.attach(former.imsi(), "ims", false);

        assertThat(anew.ipv4()).isNotEqualTo(former.ipv4());
        assertThat(calls.af.accept(ASR).session()).isEqualTo(call);
        calls.hangUp(call);
        assertThat(Lab.rest().ue(former.ipv4()).status()).isEqualTo(404);
        assertThat(new Api()
                        .get("/ues/" + anew.imsi())
                        .path("connections")
                        .valueStream()
                        .map(connection -> connection.at("/addresses/0").asString()))
                .containsExactly(data.ipv4().toString(), anew.ipv4().toString());
    }

    @Test
    void anStrAndACcrTerminationTakeEffectAlthoughTheirPdfHasJustBeenKilled() {
        AttachedUe calling = cores.attach();
        AttachedUe leaving = cores.attach(calling.imsi(), "internet", false);
        String call = calls.call(calling, voice(calling, 4000, 5000, 38));
        calling.awaitBearers(all -> assertThat(all).isNotEmpty());

        Lab.kill(Lab.pdfOf(calling.ipv4()));
        try {
            calls.hangUp(call);
            cores.detach(leaving);

            calling.awaitNoBearer();
            await().ignoreExceptions().until(() -> Lab.rest().ue(leaving.ipv4()).status() == 404);
            await().until(() -> Lab.records("terminations").isEmpty());
        } finally {
            Lab.restore();
        }
    }
}
