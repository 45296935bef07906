package org.imstier.service.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.imstier.common.net.IpAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class SettingsCheckTest {
    @ConfigurationProperties(prefix = "tier.p-cscf")
    record Example(Duration keepAlive, List<IpAddress> address, List<Rule> staticPdfs, Map<String, Rule> apns) {}

    record Rule(String ipv4Pool, Integer port) {}

    @ParameterizedTest
    @CsvSource({
        "TIER_PCSCF_KEEPALIVE, 1s",
        "TIER_P_CSCF_KEEP_ALIVE, 1s",
        "TIER_PCSCF_ADDRESS, ::1",
        "TIER_PCSCF_ADDRESS_0, ::1",
        "TIER_PCSCF_STATICPDFS_0_PORT, 1",
        "TIER_PCSCF_APNS_IMS_IPV4POOL, x"
    })
    void whatPassesIsWhatSpringBinds(String variable, String value) {
        StandardEnvironment environment = with(variable, value);

        SettingsCheck.check(environment, List.of(Example.class));

        assertThat(Binder.get(environment).bind("tier.p-cscf", Example.class).isBound())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "TIER_PCSCF_KEEP_ALIVE, Write it as TIER_PCSCF_KEEPALIVE",
        "TIER_PCSCF_KEPALIVE, There are TIER_PCSCF_KEEPALIVE",
        "TIER_PCSCF_STATICPDFS_PORT, TIER_PCSCF_STATICPDFS_0_PORT",
        "TIER_PSCSF_KEEPALIVE, The sections under tier are"
    })
    void whatSpringWouldIgnoreIsNamedWithoutItsValue(String variable, String advice) {
        StandardEnvironment environment = with(variable, "77s");

        assertThat(Binder.get(environment).bind("tier.p-cscf", Example.class).isBound())
                .isFalse();
        assertThatThrownBy(() -> SettingsCheck.check(environment, List.of(Example.class)))
                .hasMessageContainingAll(variable + " is not a setting", advice)
                .hasMessageNotContaining("77s");
    }

    @Test
    void anotherServicesSectionIsLeftToItButAMisspeltSectionIsNot() {
        StandardEnvironment environment = with("TIER_PDF_ANYTHING", "1");
        environment
                .getPropertySources()
                .addFirst(new MapPropertySource(
                        "file", Map.of("tier.gatway.address", "x", "tier.pCscf.keepAlive", "1s")));

        assertThatThrownBy(() -> SettingsCheck.check(environment, List.of(Example.class)))
                .hasMessageStartingWith("tier.gatway.address is not")
                .hasMessageNotContainingAny("ANYTHING", "keepAlive");
    }

    private static StandardEnvironment with(String variable, String value) {
        StandardEnvironment environment = new StandardEnvironment();
        String name = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
        environment
                .getPropertySources()
                .replace(name, new SystemEnvironmentPropertySource(name, Map.of(variable, value, "TIER_DATA", "x")));
        return environment;
    }
}
