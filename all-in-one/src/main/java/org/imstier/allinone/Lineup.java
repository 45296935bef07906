package org.imstier.allinone;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.data.Text;
import org.imstier.service.ServiceProgram;

/**
 * The services that a command line asks for.
 *
 * @param common the settings that come before the first service, and hold for all
 * @param entries each with the common settings, and with its own put over them
 */
record Lineup(List<String> common, List<Entry> entries) {
    /** One service. A PDF may have several entries. */
    record Entry(ServiceProgram service, List<String> settings) {}

    /**
     * @throws IllegalArgumentException if a word is neither a setting nor one of {@code known}, or none is a service
     */
    static Lineup parse(List<String> words, List<ServiceProgram> known) {
        List<String> common = settingsAtStartOf(words);
        List<Entry> entries = new ArrayList<>();
        List<String> rest = words.subList(common.size(), words.size());
        while (!rest.isEmpty()) {
            List<String> own = settingsAtStartOf(rest.subList(1, rest.size()));
            entries.add(new Entry(named(rest.get(0), known), merge(common, own)));
            rest = rest.subList(1 + own.size(), rest.size());
        }
        checkArgument(!entries.isEmpty(), "name at least one of %s", namesOf(known));
        return new Lineup(common, List.copyOf(entries));
    }

    private static List<String> settingsAtStartOf(List<String> words) {
        return words.stream().takeWhile(word -> word.startsWith("--")).toList();
    }

    /** Spring would make a list of a setting that is given twice. */
    private static List<String> merge(List<String> common, List<String> own) {
        Set<String> replaced = own.stream().map(Lineup::nameOf).collect(Collectors.toSet());
        return Stream.concat(common.stream().filter(setting -> !replaced.contains(nameOf(setting))), own.stream())
                .toList();
    }

    private static String nameOf(String setting) {
        return setting.split("=", 2)[0];
    }

    private static ServiceProgram named(String word, List<ServiceProgram> known) {
        return known.stream()
                .filter(service -> service.name().equals(word))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "'" + Text.printable(word) + "' is neither --SETTING=VALUE nor one of " + namesOf(known)));
    }

    private static String namesOf(List<ServiceProgram> services) {
        return services.stream().map(ServiceProgram::name).collect(Collectors.joining(", "));
    }
}
