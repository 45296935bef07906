package org.imstier.policy.file;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.imstier.common.data.Latest;
import org.imstier.common.net.IpPrefix;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.jspecify.annotations.Nullable;

/**
 * Reads the filters of an operator's rule. Each is an IPFilterRule (RFC 6733 4.3.1) that runs toward the UE, and holds
 * in both directions. Unlike an AF's, it may have lists and ranges of ports.
 */
final class FilterReader {
    private static final int MAX_FILTERS = 32;
    private static final int MAX_PORT = 65_535;
    private static final int SCTP = 132;
    private static final String END = "([^ ]+)(?: ([0-9][0-9,-]*))?";
    private static final Pattern FORM = Pattern.compile("permit out ([^ ]+) from " + END + " to " + END);
    private static final Pattern PORTS = Pattern.compile("([0-9]{1,5})(?:-([0-9]{1,5}))?");
    private static final Pattern LOOSE_PORTS = Pattern.compile("(?<=[0-9]) ?([,-]) ?(?=[0-9])");
    private static final Map<String, Integer> PROTOCOLS = Map.of(
            "icmp",
            1,
            "tcp",
            FlowDescription.TCP,
            "udp",
            FlowDescription.UDP,
            "gre",
            47,
            "esp",
            50,
            "icmpv6",
            58,
            "sctp",
            SCTP);

    private FilterReader() {}

    static List<FlowDescription> read(Setting list) {
        Set<FlowDescription> downlink = new LinkedHashSet<>();
        for (Setting item : list.items()) {
            downlink.addAll(item.as(FilterReader::parse));
            if (downlink.size() > MAX_FILTERS) {
                throw item.wrong(tooMany());
            }
        }
        if (downlink.isEmpty()) {
            throw list.wrong("it is empty");
        }
        // Flow-Direction has a value for both ways, but not every gateway takes it.
        return downlink.stream()
                .flatMap(filter -> Stream.of(
                        filter, new FlowDescription(Direction.UPLINK, filter.protocol(), filter.ue(), filter.remote())))
                .toList();
    }

    private static List<FlowDescription> parse(String text) {
        String plain = CharMatcher.whitespace()
                .collapseFrom(text, ' ')
                .replace('\u2013', '-')
                .toLowerCase(Locale.ROOT);
        Matcher filter = FORM.matcher(LOOSE_PORTS.matcher(plain).replaceAll("$1"));
        checkArgument(filter.matches(), "'%s' is not 'permit out PROTOCOL from ADDRESS [PORTS] to any [PORTS]'", text);
        checkArgument(
                filter.group(4).equals("any") || filter.group(4).equals("assigned"),
                "'%s' must run toward the UE, which is written 'to any'; it then holds in both directions",
                text);
        Integer protocol = protocol(filter.group(1));
        checkArgument(
                hasPorts(protocol) || (filter.group(3) == null && filter.group(5) == null),
                "protocol %s has no ports",
                filter.group(1));
        List<FlowDescription.End> remotes =
                ends(filter.group(2).equals("any") ? null : IpPrefix.of(filter.group(2)), filter.group(3));
        return ends(null, filter.group(5)).stream()
                .flatMap(ue ->
                        remotes.stream().map(remote -> new FlowDescription(Direction.DOWNLINK, protocol, ue, remote)))
                .flatMap(description -> description.withProtocols().stream())
                .toList();
    }

    private static @Nullable Integer protocol(String text) {
        if (text.equals("ip")) {
            return null;
        }
        Integer number = Latest.of(Ints.tryParse(text), PROTOCOLS.get(text));
        checkArgument(
                number != null && number >= 1 && number <= 255,
                "'%s' is not ip, a protocol's number, or one of %s",
                text,
                new TreeSet<>(PROTOCOLS.keySet()));
        return number;
    }

    private static boolean hasPorts(@Nullable Integer protocol) {
        return protocol == null
                || protocol == FlowDescription.TCP
                || protocol == FlowDescription.UDP
                || protocol == SCTP;
    }

    /** A packet filter has one port or one range at each end (TS 24.008 10.5.6.12), so a list makes several. */
    private static List<FlowDescription.End> ends(@Nullable IpPrefix address, @Nullable String ports) {
        if (ports == null) {
            return List.of(new FlowDescription.End(address, null));
        }
        List<String> ranges = Splitter.on(',').splitToList(ports);
        checkArgument(ranges.size() <= MAX_FILTERS, tooMany());
        return ranges.stream().map(range -> end(address, range)).toList();
    }

    private static FlowDescription.End end(@Nullable IpPrefix address, String text) {
        Matcher range = PORTS.matcher(text);
        checkArgument(range.matches(), "'%s' is not a port or FIRST-LAST", text);
        int first = Integer.parseInt(range.group(1));
        int last = Integer.parseInt(requireNonNullElse(range.group(2), range.group(1)));
        checkArgument(
                first <= last && last >= 1 && last <= MAX_PORT,
                "'%s' is not a port, or a rising range, from 1 to %s",
                text,
                MAX_PORT);
        return new FlowDescription.End(address, Math.max(first, 1), last <= Math.max(first, 1) ? null : last);
    }

    private static String tooMany() {
        return "a rule has at most " + MAX_FILTERS + " filters, and each port or range of a list counts as one";
    }
}
