package org.imstier.policy.sdp;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The lines of the session, or of one m= line. Of several lines of one kind, the first counts. */
final class SdpSection {
    private static final Set<String> DIRECTIONS = Set.of("a=sendrecv", "a=sendonly", "a=recvonly", "a=inactive");
    private static final String BUNDLE = "a=group:BUNDLE ";

    private final String firstLine;
    /** By what stands before the value, in lower case. */
    private final Map<String, String> values = new HashMap<>();

    private final List<String> flags = new ArrayList<>();
    private final List<String> bundles = new ArrayList<>();

    SdpSection(String firstLine) {
        this.firstLine = firstLine;
    }

    /** The session's section, and then one for each m= line. */
    static List<SdpSection> split(String text) {
        List<SdpSection> sections = new ArrayList<>();
        String lines = CharMatcher.anyOf("\uFEFF\0").trimFrom(text).replace('\r', '\n');
        for (int start = 0, end; start < lines.length(); start = end + 1) {
            int lineFeed = lines.indexOf('\n', start);
            end = lineFeed < 0 ? lines.length() : lineFeed;
            String line = lines.substring(start, end).strip();
            if (line.isEmpty()) {
                continue;
            }
            if (sections.isEmpty() || line.startsWith("m=")) {
                sections.add(new SdpSection(line));
            } else {
                sections.get(sections.size() - 1).add(line);
            }
        }
        return sections;
    }

    String firstLine() {
        return firstLine;
    }

    /** @param prefix in lower case: {@code c=}, or all up to and with the colon */
    @Nullable
    String value(String prefix) {
        return values.get(prefix);
    }

    /** This section's value, or else the other's. */
    @Nullable
    String value(String prefix, SdpSection fallback) {
        String own = value(prefix);
        return own != null ? own : fallback.value(prefix);
    }

    /** Whether it has that attribute without a value. */
    boolean has(String flag) {
        return flags.contains(flag);
    }

    @Nullable
    String direction() {
        return Iterables.find(flags, DIRECTIONS::contains, null);
    }

    /** The identifiers of each BUNDLE group, as they were written. */
    List<String> bundles() {
        return bundles;
    }

    private void add(String line) {
        int value = line.startsWith("c=") || line.startsWith("C=") ? 2 : line.indexOf(':') + 1;
        if (value == 0) {
            flags.add(line);
        } else if (line.startsWith(BUNDLE)) {
            bundles.add(line.substring(BUNDLE.length()));
        } else {
            values.putIfAbsent(
                    Ascii.toLowerCase(line.substring(0, value)),
                    line.substring(value).strip());
        }
    }
}
