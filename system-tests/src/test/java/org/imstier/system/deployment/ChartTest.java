package org.imstier.system.deployment;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerPort;
import io.fabric8.kubernetes.api.model.HTTPGetAction;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.system.support.Chart;
import org.imstier.system.support.Child;
import org.imstier.system.support.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The Helm chart under several sets of values. {@code DeploymentIT} runs what it renders. */
class ChartTest {
    @Test
    void ipsecGivesOnlyThePCscfRawSocketsAndTheHostsNetwork() {
        assertThat(Chart.with("ipsec").pods()).allSatisfy((name, pod) -> {
            boolean pCscf = name.endsWith("p-cscf");
            assertThat(pod.getSpec()
                            .getContainers()
                            .get(0)
                            .getSecurityContext()
                            .getCapabilities()
                            .getAdd())
                    .isEqualTo(pCscf ? List.of("NET_RAW") : List.of());
            assertThat(pod.getSpec().getHostNetwork()).isEqualTo(pCscf ? true : null);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"default", "production", "tun", "tls", "pcrf-only", "one-process"})
    void itLintsAndEveryPodIsConfined(String values) {
        Chart chart = Chart.with(values);

        assertThat(chart.lint()).isEmpty();
        assertThat(chart.all(HasMetadata.class))
                .map(each -> each.getKind() + " " + each.getMetadata().getName())
                .doesNotHaveDuplicates();
        assertThat(chart.pods()).hasSizeGreaterThan(1).allSatisfy((name, pod) -> {
            Container container = pod.getSpec().getContainers().get(0);
            boolean tun = name.endsWith("gateway-tun");
            assertThat(container.getSecurityContext().getReadOnlyRootFilesystem())
                    .isTrue();
            assertThat(container.getSecurityContext().getCapabilities().getAdd())
                    .isEqualTo(tun ? List.of("NET_ADMIN", "NET_BIND_SERVICE") : List.of());
            assertThat(requireNonNullElse(
                            container.getSecurityContext().getRunAsNonRoot(),
                            pod.getSpec().getSecurityContext().getRunAsNonRoot()))
                    .isEqualTo(!tun);
            assertThat(container.getReadinessProbe()).isNotNull();
            assertThat(container.getResources().getLimits()).containsKey("memory");
            assertThat(chart.all(NetworkPolicy.class))
                    .filteredOn(
                            policy -> selects(policy.getSpec().getPodSelector().getMatchLabels(), pod))
                    .hasSize(1);
        });
        assertThat(chart.all(Service.class))
                .allSatisfy(service -> assertThat(chart.pods().values())
                        .filteredOn(pod -> selects(service.getSpec().getSelector(), pod))
                        .hasSize(1));
    }

    @Test
    void inOneProcessEachServiceHasTheIdentityAndTheKeyOfItsFirstPod() {
        Chart chart = Chart.with("one-process");

        assertThat(chart.pods()).containsOnlyKeys("lab-tier-all-in-one", "lab-tier-redis");
        Container container = chart.pods()
                .get("lab-tier-all-in-one")
                .getSpec()
                .getContainers()
                .get(0);
        assertThat(container.getArgs())
                .containsSequence("pdf-service", "--POD_NAME=lab-tier-pdf-0", "--HTTP_KEY=${INTERNAL_KEY}")
                .containsSequence("gateway-adapter", "--POD_NAME=lab-tier-gateway-a-0", "--HTTP_KEY=${API_KEY}");
        assertThat(chart.file("lab-tier-all-in-one", "gateway-adapter.yml"))
                .contains("identity: ${POD_NAME}.tier.ims.test");
        assertThat(container.getPorts())
                .filteredOn(port -> port.getHostPort() != null)
                .map(ContainerPort::getHostPort)
                .containsOnly(5060, 2123, 2152);
        assertThat(chart.all(Service.class))
                .filteredOn(service -> service.getMetadata().getLabels().containsKey("ims-tier/scrape"))
                .map(service -> service.getSpec().getPorts().get(0).getPort())
                .containsExactlyInAnyOrder(8080, 18081, 18082, 18084, 18085);
    }

    @Test
    void oneProcessHasTheRightsThatAnyOfItsServicesNeeds() {
        assertThat(Chart.helm()
                        .template()
                        .set("oneProcess.enabled", true)
                        .set("pCscf.ipsec", true)
                        .call())
                .containsOnlyOnce("add: [\"NET_RAW\"]")
                .containsOnlyOnce("hostNetwork: true");
    }

    @Test
    void oneProcessRefusesASecondGateway() {
        assertThatThrownBy(() -> Chart.helm()
                        .template()
                        .withValuesFile(Child.resource("helm/production.yaml"))
                        .set("oneProcess.enabled", true)
                        .call())
                .hasMessageContaining("one of gateway.instances");
    }

    @ParameterizedTest
    @ValueSource(strings = {"default", "one-process"})
    void onlySipAndGtpAreOpenToAnybody(String values) {
        assertThat(Chart.with(values).all(NetworkPolicy.class).stream()
                        .flatMap(policy -> policy.getSpec().getIngress().stream())
                        .filter(rule -> rule.getFrom().isEmpty())
                        .flatMap(rule -> rule.getPorts().stream())
                        .map(port -> port.getPort().getIntVal()))
                .containsOnly(5060, 2123, 2152);
    }

    @Test
    void loadBalancersKeepTheSendersAddresses() {
        Chart chart = Chart.with("production");

        assertThat(chart.all(Service.class))
                .filteredOn(service -> "LoadBalancer".equals(service.getSpec().getType()))
                .hasSize(4)
                .allMatch(
                        service -> service.getSpec().getExternalTrafficPolicy().equals("Local"));
        assertThat(chart.file("lab-tier-gateway-b", "application.yml"))
                .contains("advertised-address: 198.51.100.12", "[ims.example]", "- 198.51.100.10");
        assertThat(chart.all(Secret.class)).isEmpty();
        assertThat(chart.all(HasMetadata.class)).map(HasMetadata::getKind).contains("ServiceMonitor", "PrometheusRule");
    }

    @Test
    void probesAndPortsFollowTlsHoweverItsSettingsAreWritten() {
        Chart chart = Chart.with("tls");

        assertThat(chart.pods())
                .allSatisfy((name, pod) -> assertThat(Optional.ofNullable(pod.getSpec()
                                        .getContainers()
                                        .get(0)
                                        .getReadinessProbe()
                                        .getHttpGet())
                                .map(HTTPGetAction::getScheme)
                                .orElse(null))
                        .isEqualTo(name.endsWith("redis") ? null : "HTTPS"));
        assertThat(chart.pods()
                        .get("lab-tier-p-cscf")
                        .getSpec()
                        .getContainers()
                        .get(0)
                        .getPorts())
                .anyMatch(port -> port.getContainerPort() == 5061);
    }

    @Test
    void aLargePolicyComesFromAClaim() {
        assertThat(Chart.helm().template().set("policyClaim", "subscribers").call())
                .contains("{name: policy, persistentVolumeClaim: {claimName: \"subscribers\", readOnly: true}}");
        assertThatThrownBy(() -> Chart.helm()
                        .template()
                        .set("policyClaim", "subscribers")
                        .set("policy", "profiles:")
                        .call())
                .hasMessageContaining("both set");
    }

    @Test
    void noTwoInstallationsShareAKey() {
        assertThat(Stream.of(Chart.with("default"), Chart.with("default"))
                        .flatMap(chart -> chart.all(Secret.class).get(0).getData().values().stream()))
                .hasSize(8)
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @CsvSource({
        "pdf.replics, 3, replics",
        "oneProcess, true, oneProcess",
        "pdf.replicas, 17, pdf.maxReplicas",
        "pCscf.replicas, 2, advertisedAddress",
        "gateway.exposure, loadBalancer, advertisedAddress",
        "gateway.exposure, NodePort, hostPort",
        "image.tag, 20261221, string",
        "redis.bundled, false, redis.existingSecret"
    })
    void aWrongValueIsNamed(String name, String value, String advice) {
        assertThatThrownBy(() -> Chart.helm().template().set(name, value).call())
                .hasMessageContaining(advice);
    }

    @Test
    void theChartTheImageAndComposeHaveTheProjectsVersion() throws IOException {
        String version = Files.readString(Lab.HOME.resolve("pom.xml"))
                .replaceFirst("(?s).*?<artifactId>tier</artifactId>\\s*<version>([^<]+).*", "$1");

        assertThat(Lab.HOME.resolve("helm/Chart.yaml")).content().contains("appVersion: " + version);
        assertThat(Lab.HOME.resolve("Dockerfile")).content().contains("version=\"" + version);
        assertThat(Lab.HOME.resolve("docker-compose.yml")).content().contains("ims-tier:" + version);
    }

    private static boolean selects(Map<String, String> selector, PodTemplateSpec pod) {
        return pod.getMetadata().getLabels().entrySet().containsAll(selector.entrySet());
    }
}
