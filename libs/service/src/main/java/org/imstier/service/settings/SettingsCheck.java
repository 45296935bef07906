package org.imstier.service.settings;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.imstier.common.data.Text;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Stops the start for the misspellings that Spring's binder lets pass: any in the environment, and those in a section's
 * own name. Services may share their settings, so what is in another service's section is left to that one.
 */
public final class SettingsCheck implements BeanFactoryPostProcessor {
    /** The sections under {@code tier}, of all services. */
    public static final List<String> SECTIONS = List.of(
            "binding", "diameter", "gateway", "http", "load", "master", "p-cscf", "pdf", "redis", "token", "trace");

    /** The variables of the tier command and the tests, which the services that they start inherit. */
    private static final Pattern NOT_SETTINGS = Pattern.compile("(?i)tier[._](data|home|samples|url|api_key|version)");

    private static final CharMatcher SEPARATORS = CharMatcher.anyOf("._-");

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        List<Class<?>> own = Stream.of(beans.getBeanDefinitionNames())
                .filter(name -> name.startsWith("tier."))
                .<Class<?>>map(name -> requireNonNull(beans.getType(name)))
                .toList();
        check(beans.getBean(ConfigurableEnvironment.class), own);
    }

    static void check(ConfigurableEnvironment environment, List<Class<?>> own) {
        List<String> faults = new ArrayList<>();
        environment.getPropertySources().forEach(source -> {
            if (source instanceof EnumerablePropertySource<?> listed) {
                Stream.of(listed.getPropertyNames())
                        .filter(name -> name.matches("(?is)tier[._].*")
                                && !NOT_SETTINGS.matcher(name).matches())
                        .forEach(name -> faultOf(name, source instanceof SystemEnvironmentPropertySource, own)
                                .ifPresent(faults::add));
            }
        });
        if (!faults.isEmpty()) {
            throw new UnknownSettingException(String.join(System.lineSeparator(), faults));
        }
    }

    private static Optional<String> faultOf(String name, boolean isVariable, List<Class<?>> own) {
        String unknown = Text.printable(name) + " is not a setting. ";
        Optional<String> section = SECTIONS.stream()
                .filter(known -> name.matches("(?is)tier[._]" + known.replace("-", "[-_]?") + "([._].*)?"))
                .findFirst();
        if (section.isEmpty()) {
            return Optional.of(unknown + "The sections under tier are " + String.join(", ", SECTIONS) + ".");
        }
        List<SettingNames.Setting> known = own.stream()
                .filter(settings -> SettingNames.prefixOf(settings).equals("tier." + section.get()))
                .flatMap(settings -> SettingNames.of(settings).stream())
                .toList();
        if (!isVariable
                || name.contains(".")
                || known.isEmpty()
                || known.stream().anyMatch(setting -> setting.isSetBy(name))) {
            return Optional.empty();
        }
        String squashed = SEPARATORS.removeFrom(name);
        List<String> variables =
                known.stream().map(SettingNames.Setting::variable).toList();
        return Optional.of(unknown
                + variables.stream()
                        .filter(variable -> SEPARATORS.removeFrom(variable).equalsIgnoreCase(squashed))
                        .findFirst()
                        .map(meant -> "Write it as " + meant + ".")
                        .orElse("There are " + String.join(", ", variables) + "."));
    }
}
