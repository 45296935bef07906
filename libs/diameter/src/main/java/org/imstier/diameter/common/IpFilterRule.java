package org.imstier.diameter.common;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.CharMatcher;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.net.IpPrefix;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.jspecify.annotations.Nullable;

/** The IPFilterRule of RFC 6733 4.3.1, within the restrictions of TS 29.209 6.5.8. */
public final class IpFilterRule {
    private static final String END = "([^ ]++)(?: ([0-9]{1,5}+))?";
    private static final Pattern RULE =
            Pattern.compile("permit (in|out) (ip|udp|tcp|[0-9]{1,3}) from " + END + " to " + END);
    private static final CharMatcher BLANK = CharMatcher.anyOf(" \t\0").precomputed();

    private IpFilterRule() {}

    /** Reads a rule in which {@code in} runs from the UE, and {@code out} to it. */
    public static FlowDescription parse(String text) {
        Matcher rule = RULE.matcher(BLANK.trimAndCollapseFrom(text, ' ').toLowerCase(Locale.ROOT));
        if (!rule.matches()) {
            throw restricted(text, "it is not 'permit in|out PROTOCOL from ADDRESS [PORT] to ADDRESS [PORT]'");
        }
        try {
            Integer protocol = protocol(rule.group(2));
            FlowDescription.End from = end(rule.group(3), rule.group(4));
            FlowDescription.End to = end(rule.group(5), rule.group(6));
            return rule.group(1).equals("in")
                    ? new FlowDescription(Direction.UPLINK, protocol, from, to)
                    : new FlowDescription(Direction.DOWNLINK, protocol, to, from);
        } catch (IllegalArgumentException e) {
            throw restricted(text, Futures.describe(e));
        }
    }

    public static String format(FlowDescription flow) {
        String protocol = Objects.toString(flow.protocol(), "ip");
        String direction = flow.direction() == Direction.UPLINK ? "in" : "out";
        return "permit " + direction + " " + protocol + " from " + format(flow.source()) + " to "
                + format(flow.destination());
    }

    private static String format(FlowDescription.End end) {
        return Objects.toString(end.address(), "any")
                + (end.port() == null ? "" : " " + end.port())
                + (end.lastPort() == null ? "" : "-" + end.lastPort());
    }

    private static FlowDescription.End end(String address, @Nullable String port) {
        return new FlowDescription.End(
                address.equals("any") ? null : IpPrefix.of(address), port == null ? null : number(port, 65_535));
    }

    /** The RFC has only "ip" and numbers, but the names can mean nothing else. */
    private static @Nullable Integer protocol(String text) {
        return switch (text) {
            case "ip" -> null;
            case "udp" -> FlowDescription.UDP;
            case "tcp" -> FlowDescription.TCP;
            default -> number(text, 255);
        };
    }

    private static Integer number(String digits, int max) {
        int value = Integer.parseInt(digits);
        checkArgument(value <= max, "%s is above %s", value, max);
        return value;
    }

    private static DiameterException restricted(String rule, String fault) {
        return new DiameterException(
                Result.FILTER_RESTRICTIONS, "Flow-Description '" + rule + "' is refused: " + fault);
    }
}
