package org.imstier.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.service.settings.SettingNames;
import org.imstier.service.settings.SettingsCheck;
import org.imstier.system.support.Lab;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.ConfigurationProperties;

/** docs/reference/configuration.md has every setting with its default, and no other. */
class ConfigurationReferenceTest {
    private static final Pattern CODE = Pattern.compile("`([^`]+)`");
    private static final Pattern PREFIX = Pattern.compile("are under `(tier[^`]+)`");

    private final List<SettingNames.Setting> settings = ArchitectureTest.CODE.stream()
            .filter(type -> type.isAnnotatedWith(ConfigurationProperties.class))
            .map(JavaClass::reflect)
            .flatMap(type -> SettingNames.of(type).stream())
            .toList();

    @Test
    void theReferenceAgreesWithTheCode() throws IOException {
        Map<String, String> defaults = documented();

        assertThat(defaults.keySet())
                .containsExactlyInAnyOrderElementsOf(
                        settings.stream().map(SettingNames.Setting::name).toList());
        assertThat(settings)
                .filteredOn(setting -> setting.defaultValue() != null)
                .hasSizeGreaterThan(40)
                .allSatisfy(setting -> assertThat(defaults.get(setting.name()))
                        .as(setting.name())
                        .containsPattern("(?i)(?<![\\w.])" + Pattern.quote(setting.defaultValue()) + "(?![\\w.])"));
    }

    @Test
    void theCheckAtTheStartKnowsEverySection() {
        assertThat(settings.stream()
                        .map(setting -> Iterables.get(Splitter.on('.').split(setting.name()), 1))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(SettingsCheck.SECTIONS);
    }

    /** A name that begins with a dot stands beside the one before it. */
    private static Map<String, String> documented() throws IOException {
        Map<String, String> defaults = new HashMap<>();
        String prefix = "";
        for (String line : Files.readAllLines(Lab.HOME.resolve("docs/reference/configuration.md"))) {
            Matcher under = PREFIX.matcher(line);
            prefix = under.find() ? under.group(1) + "." : line.startsWith("#") ? "" : prefix;
            List<String> cells = Splitter.on(" |").splitToList(line);
            String name = "";
            for (Matcher code = CODE.matcher(cells.get(0)); line.startsWith("| `") && code.find(); ) {
                name = code.group(1).startsWith(".")
                        ? name.substring(0, name.lastIndexOf('.')) + code.group(1)
                        : prefix + code.group(1);
                if (name.startsWith("tier.")) {
                    defaults.put(name.replace(".TYPE", ".NAME"), cells.get(1));
                }
            }
        }
        return defaults;
    }
}
