package org.imstier.diameter.gx;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.net.IpPrefix;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.policy.binding.TftFilter;

/**
 * TFT-Packet-Filter-Information (TS 29.212 5.3.14). Unlike an AF's filters, these may have port ranges and "assigned".
 */
final class TftFilters {
    private static final String END = "([^ ]+)(?: ([0-9]{1,5})(?:-([0-9]{1,5}))?)?";
    private static final Pattern RULE =
            Pattern.compile("(?i)permit (in|out) (ip|[0-9]{1,3}) from " + END + " to " + END);

    private TftFilters() {}

    /** A filter that has only a class of service, an SPI or a flow label cannot be told to be a call's. */
    static List<TftFilter> read(Avps avps) {
        return avps.each(GxAvps.TFT_PACKET_FILTER_INFORMATION, Avp::group).stream()
                .flatMap(information -> information.find(GxAvps.TFT_FILTER, avp -> parse(avp.name())).stream())
                .toList();
    }

    private static TftFilter parse(String text) {
        Matcher rule = RULE.matcher(CharMatcher.whitespace().collapseFrom(text, ' '));
        checkArgument(rule.matches(), "it is not 'permit in|out PROTOCOL from ADDRESS [PORTS] to ADDRESS [PORTS]'");
        Integer protocol = Ints.tryParse(rule.group(2));
        return rule.group(1).equalsIgnoreCase("in")
                ? new TftFilter(protocol, end(rule, 3), end(rule, 6))
                : new TftFilter(protocol, end(rule, 6), end(rule, 3));
    }

    private static TftFilter.End end(Matcher rule, int group) {
        String address = rule.group(group);
        IpPrefix prefix = address.equals("any") || address.equals("assigned") ? null : IpPrefix.of(address);
        String first = rule.group(group + 1);
        return first == null
                ? new TftFilter.End(prefix, 0, TftFilter.End.MAX_PORT)
                : new TftFilter.End(
                        prefix,
                        Integer.parseInt(first),
                        Integer.parseInt(requireNonNullElse(rule.group(group + 2), first)));
    }
}
