package org.imstier.system.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.Network.view;

import java.net.URI;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.support.RestClient;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The life of a pin, as REST shows it. */
@ExtendWith(Lab.class)
class PinIT {
    @RegisterExtension
    final Network network = new Network();

    @Test
    void everyNameOfAUeLeadsToThePdfOfItsGatewaySession() {
        LabUe ue = network.attached();
        String pdf = view(ue.address()).path("pdf").asString();

        ue.phone().register(600);

        String number = ue.station().msisdn().digits();
        assertThat(List.of(
                        ue.station().imsi(),
                        number,
                        "tel:+" + number,
                        "+1 " + number.substring(1),
                        ue.phone().identity()))
                .allSatisfy(name -> assertThat(view(name)).isEqualTo(view(ue.address())));
        assertThat(view(ue.address()).path("pdf").asString()).isEqualTo(pdf);
        assertThat(view(ue.address()).path("registrationCount").asInt()).isEqualTo(1);
    }

    @Test
    void newUesEvenOutTheLoad() {
        Set<String> pdfs = new HashSet<>();

        await().pollInterval(Duration.ofMillis(1)).until(() -> {
            pdfs.add(view(network.attached().address()).path("pdf").asString());
            return pdfs.size() == 2;
        });

        assertThat(Stream.generate(network::attached)
                        .limit(6)
                        .map(ue -> view(ue.address()).path("pdf").asString()))
                .filteredOn("pdf-1.ims.test"::equals)
                .hasSizeBetween(2, 4);
    }

    @Test
    void aRefreshKeepsThePinAndExpiryFreesIt() throws InterruptedException {
        Phone phone = network.phone("refreshing");
        phone.register(4);
        String pdf = view(phone.address()).path("pdf").asString();
        phone.register(7);

        Thread.sleep(4_500);
        assertThat(view(phone.identity()).path("pdf").asString()).isEqualTo(pdf);

        await().atMost(Duration.ofSeconds(5))
                .until(() -> Lab.rest().ue(phone.address()).status() == 404);
        phone.expectResponse(phone.invite(phone.identity(), null), 403);
    }

    @Test
    void theRegistrationAndThePinGoWithTheAddressAndTheCoreIsTold() {
        LabUe alice = network.registered();
        LabUe bob = network.registered();
        alice.call(bob, 5000);

        alice.station().deactivate(MobileStation.PRIMARY);
        alice.phone().expectRequest("BYE");

        await().untilAsserted(() -> assertThat(List.of(
                        alice.address(), alice.station().imsi(), alice.phone().identity()))
                .allMatch(name -> Lab.rest().ue(name).status() == 404));
        alice.phone().expectResponse(alice.phone().invite(bob.phone().identity(), null), 403);
        bob.phone().expectResponse(bob.phone().invite(alice.phone().identity(), null), 404);
        assertThat(Network.trace(alice.phone().identity()))
                .as("the trace outlives the pin")
                .anyMatch(event -> event.contains("is no longer registered"));
        assertThat(Lab.trace("sip:nobody@ims.test").status()).isEqualTo(404);
    }

    @Test
    void restNeedsItsKeyOnEveryPortAndNamesEachFault() {
        String key = Lab.stack().data().apiKey();
        URI ue = URI.create(RestClient.ROOT + "/ues/" + network.attached().address());

        assertThat(RestClient.get(ue, key).status()).isEqualTo(200);
        assertThat(RestClient.get(ue, null).body().path("detail").asString()).contains("Authorization: Bearer");
        assertThat(RestClient.get(ue, key + "0").status()).isEqualTo(401);
        assertThat(RestClient.get(URI.create("http://127.0.0.1:18082" + ue.getPath()), key)
                        .status())
                .isEqualTo(401);
        assertThat(RestClient.get(URI.create("http://127.0.0.1:18084/internal/v1/keys"), key)
                        .status())
                .isEqualTo(401);
        assertThat(RestClient.get(URI.create("http://127.0.0.1:8080/internal/v1/keys"), key)
                        .status())
                .isEqualTo(404);
        assertThat(Lab.rest().ue("not a name").status()).isEqualTo(400);
        assertThat(Lab.rest().ue("[2001:DB8::1]").body().path("detail").asString())
                .isEqualTo("no registration, call or context is known for '[2001:DB8::1]'");
    }
}
