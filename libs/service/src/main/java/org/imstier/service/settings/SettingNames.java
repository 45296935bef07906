package org.imstier.service.settings;

import com.google.common.base.Splitter;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.core.ResolvableType;

/** Lists the settings of a {@code @ConfigurationProperties} record, as Spring's binder would find them. */
public final class SettingNames {
    /** Stands for the key of a map. */
    private static final String KEY = "NAME";

    private SettingNames() {}

    /**
     * One setting.
     *
     * @param name such as {@code tier.http.clients[].key} or {@code tier.gateway.apns.NAME.p-cscf}
     * @param defaultValue null if it has none, or one that is worked out
     */
    public record Setting(String name, @Nullable String defaultValue) {
        /** Spring reads a variable with all of the name's hyphens left out, or all of them as underscores. */
        boolean isSetBy(String variable) {
            return Stream.of("", "_")
                    .anyMatch(hyphen -> variable.toUpperCase(Locale.ROOT).matches(pattern(hyphen)));
        }

        String variable() {
            return name.replace("-", "").replace("[]", "_0").replace('.', '_').toUpperCase(Locale.ROOT);
        }

        private String pattern(String hyphen) {
            return Splitter.on('.')
                            .splitToStream(name)
                            .map(part -> part.equals(KEY)
                                    ? ".+"
                                    : part.toUpperCase(Locale.ROOT)
                                            .replace("-", hyphen)
                                            .replace("[]", "_\\d+_?"))
                            .collect(Collectors.joining("_"))
                    + "(_\\d+_?)?";
        }
    }

    public static List<Setting> of(Class<?> settings) {
        return within(prefixOf(settings), settings).toList();
    }

    static String prefixOf(Class<?> settings) {
        return settings.getAnnotation(ConfigurationProperties.class).prefix();
    }

    private static Stream<Setting> within(String prefix, Class<?> record) {
        return Stream.of(record.getRecordComponents())
                .flatMap(component -> of(
                        prefix + "." + DataObjectPropertyName.toDashedForm(component.getName()),
                        ResolvableType.forType(component.getGenericType()),
                        defaultOf(component)));
    }

    private static Stream<Setting> of(String name, ResolvableType type, @Nullable String defaultValue) {
        if (Map.class.isAssignableFrom(type.toClass())) {
            return of(name + "." + KEY, type.getGeneric(1), null);
        }
        if (Collection.class.isAssignableFrom(type.toClass())
                && isGroup(type.getGeneric(0).toClass())) {
            return within(name + "[]", type.getGeneric(0).toClass());
        }
        return isGroup(type.toClass()) ? within(name, type.toClass()) : Stream.of(new Setting(name, defaultValue));
    }

    private static boolean isGroup(Class<?> type) {
        return type.isRecord()
                && !ApplicationConversionService.getSharedInstance().canConvert(String.class, type);
    }

    /** A component's {@link DefaultValue}, which is on the constructor's parameter. */
    private static @Nullable String defaultOf(RecordComponent component) {
        return Stream.of(component.getDeclaringRecord().getDeclaredConstructors())
                .flatMap(constructor -> Stream.of(constructor.getParameters()))
                .filter(parameter -> parameter.getName().equals(component.getName()))
                .flatMap(parameter -> Stream.ofNullable(parameter.getAnnotation(DefaultValue.class)))
                .flatMap(annotation -> Stream.of(annotation.value()))
                .findFirst()
                .orElse(null);
    }
}
