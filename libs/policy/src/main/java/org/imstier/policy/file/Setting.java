package org.imstier.policy.file;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.CharMatcher;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** A value of the file, with its name and its line. Whatever is wrong with it is reported at that line. */
record Setting(String path, Node node) {
    private static final Map<String, Boolean> FLAGS =
            Map.of("true", true, "yes", true, "on", true, "false", false, "no", false, "off", false);

    /** The settings under one key, by name. */
    record Section(Map<String, Setting> settings) {
        <T> T get(String name, T fallback, Function<Setting, T> reader) {
            Setting setting = settings.get(name);
            return setting == null ? fallback : reader.apply(setting);
        }

        <T> @Nullable T getOrNull(String name, @Nullable T fallback, Function<Setting, T> reader) {
            Setting setting = settings.get(name);
            return setting == null ? fallback : reader.apply(setting);
        }

        boolean has(String name) {
            return settings.containsKey(name);
        }

        <T> List<T> list(String name, Function<Setting, T> reader) {
            return get(
                    name,
                    List.of(),
                    setting -> setting.items().stream().map(reader).toList());
        }
    }

    /** How a constant is written in the file. */
    static String nameOf(Enum<?> constant) {
        return normalized(constant.name());
    }

    boolean isScalar() {
        return node instanceof ScalarNode;
    }

    Section section(String... names) {
        return section(List.of(names));
    }

    /** A key with nothing under it is an empty section: that is what commenting its lines out leaves. */
    Section section(List<String> names) {
        if (isEmpty()) {
            return new Section(Map.of());
        }
        if (!(node instanceof MappingNode mapping)) {
            throw wrong("expected 'name: value' lines, with a space after the colon, for " + String.join(", ", names));
        }
        Map<String, Setting> settings = new HashMap<>();
        for (NodeTuple entry : mapping.getValue()) {
            Setting key = new Setting(path, entry.getKeyNode());
            String typed = key.as(Setting::normalized);
            // JSON's writers run words together, as in ratingGroup.
            String name = names.contains(typed)
                    ? typed
                    : names.stream()
                            .filter(known -> known.replace("-", "").equals(typed))
                            .findFirst()
                            .orElseThrow(() -> key.wrong("'" + typed + "' is not one of " + String.join(", ", names)));
            if (settings.put(name, new Setting(path.isEmpty() ? name : path + "." + name, entry.getValueNode()))
                    != null) {
                throw key.wrong("'" + name + "' is given twice");
            }
        }
        return new Section(settings);
    }

    /** One value may stand for a list of one. */
    List<Setting> items() {
        if (node instanceof SequenceNode sequence) {
            return sequence.getValue().stream()
                    .map(item -> new Setting(path, item))
                    .toList();
        }
        return isEmpty() ? List.of() : List.of(this);
    }

    /** Reads the text as it was typed, so that an IMSI keeps its leading zeros. */
    <T> T as(Function<String, T> parser) {
        if (!(node instanceof ScalarNode scalar) || isEmpty()) {
            throw wrong(isEmpty() ? "it has no value" : "expected a single value");
        }
        try {
            return parser.apply(CharMatcher.whitespace().trimFrom(scalar.getValue()));
        } catch (IllegalArgumentException e) {
            throw wrong(String.valueOf(e.getMessage()));
        }
    }

    <T> T asNumber(IntFunction<T> parser) {
        return as(text -> {
            checkArgument(text.matches("[0-9]{1,9}"), "'%s' is not a whole number", text);
            return parser.apply(Integer.parseInt(text));
        });
    }

    boolean asFlag() {
        return as(text -> Optional.ofNullable(FLAGS.get(normalized(text)))
                .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is neither true nor false")));
    }

    <E extends Enum<E>> E asOneOf(Class<E> type) {
        List<E> constants = List.of(type.getEnumConstants());
        return as(text -> constants.stream()
                .filter(constant -> nameOf(constant).equals(normalized(text)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is not one of "
                        + constants.stream().map(Setting::nameOf).collect(Collectors.joining(", ")))));
    }

    PolicyFileException wrong(String cause) {
        String named = path.isEmpty() ? cause : path + ": " + cause;
        return node.getStartMark() == null
                ? new PolicyFileException(named)
                : new PolicyFileException(node.getStartMark().getLine() + 1, named);
    }

    private boolean isEmpty() {
        return node.getTag().equals(Tag.NULL);
    }

    private static String normalized(String name) {
        return name.toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
