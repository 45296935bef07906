package org.imstier.policy.sdp;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.data.Lists;
import org.imstier.common.net.IpAddress;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.media.RtcpBandwidth;
import org.jspecify.annotations.Nullable;

/** Reads SDP. JAIN-SIP's parser is not used because it accepts nonsense and throws on lines that it does not know. */
final class SdpParser {
    private static final int MAX_MEDIA = 32;
    private static final int MAX_PORT_COUNT = 4;
    private static final int MAX_PORT = 65_535;
    private static final Pattern MEDIA = Pattern.compile("m=\\s*(\\S+)\\s+([0-9]{1,9})(?:/([0-9]{1,9}))?\\s+(\\S+).*");
    private static final Pattern CONNECTION = Pattern.compile("(?i)IN\\s+IP[46]\\s+([^\\s/]+)\\S*");
    private static final Pattern RTCP = Pattern.compile("([0-9]{1,9})(?:\\s+(.+))?");
    private static final Pattern BANDWIDTH = Pattern.compile("[0-9]{1,10}(\\.[0-9]{1,3})?");
    private static final Set<String> DIRECTIONS = Set.of("a=sendrecv", "a=sendonly", "a=recvonly", "a=inactive");

    private SdpParser() {}

    /** The lines of the session, or of one m= line. */
    private record Section(List<String> lines) {
        Optional<String> value(String prefix) {
            return Lists.find(lines, line -> line.regionMatches(true, 0, prefix, 0, prefix.length()))
                    .map(line -> line.substring(prefix.length()).strip());
        }

        Optional<String> direction() {
            return Lists.find(lines, DIRECTIONS::contains);
        }
    }

    static SessionDescription parse(String text) {
        List<Section> sections = sections(text);
        Section session = sections.get(0);
        List<Section> media = sections.subList(1, sections.size());
        if (media.size() > MAX_MEDIA) {
            throw new MalformedSdpException("it has more than " + MAX_MEDIA + " m= lines");
        }
        // The session's bandwidth is the total of all its media (RFC 8866 5.8), so it says nothing of one among
        // several.
        boolean alone = media.stream()
                        .filter(section -> port(mediaLine(section).group(2)) != 0)
                        .count()
                == 1;
        Section sessionBandwidth = alone ? session : new Section(List.of());
        return new SessionDescription(media.stream()
                .map(section -> media(section, session, sessionBandwidth))
                .toList());
    }

    private static List<Section> sections(String text) {
        List<String> lines = CharMatcher.anyOf("\uFEFF\0")
                .trimFrom(text)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
        if (lines.isEmpty() || !lines.get(0).equals("v=0")) {
            throw new MalformedSdpException("it does not begin with v=0");
        }
        List<Section> sections = new ArrayList<>();
        int start = 0;
        for (int i = 1; i <= lines.size(); i++) {
            if (i == lines.size() || lines.get(i).startsWith("m=")) {
                sections.add(new Section(lines.subList(start, i)));
                start = i;
            }
        }
        return sections;
    }

    private static MediaDescription media(Section section, Section session, Section sessionBandwidth) {
        Matcher line = mediaLine(section);
        int port = port(line.group(2));
        int count = line.group(3) == null ? 1 : Integer.parseInt(line.group(3));
        if (count < 1 || count > MAX_PORT_COUNT || port + 2 * (count - 1) > MAX_PORT) {
            throw new MalformedSdpException("'" + line.group() + "' must have 1 to " + MAX_PORT_COUNT + " valid ports");
        }
        Optional<String> connection = section.value("c=").or(() -> session.value("c="));
        if (connection.isEmpty() && port != 0) {
            throw new MalformedSdpException("'" + line.group() + "' has no c= line");
        }
        Optional<IpAddress> address = connection.flatMap(SdpParser::address);
        // The unspecified address is RFC 2543's way to hold (RFC 3264 8.4).
        boolean held = address.filter(IpAddress::isUnspecified).isPresent();
        String direction = section.direction().or(session::direction).orElse("a=sendrecv");
        return new MediaDescription(
                line.group(1).toLowerCase(Locale.ROOT),
                port,
                count,
                line.group(4).toUpperCase(Locale.ROOT),
                held ? null : address.orElse(null),
                direction.startsWith("a=send"),
                direction.contains("recv") && !held,
                bandwidth("AS", 1000, section, sessionBandwidth),
                new RtcpBandwidth(
                        bandwidth("RS", 1, section, sessionBandwidth), bandwidth("RR", 1, section, sessionBandwidth)),
                section.value("a=rtcp:").map(SdpParser::rtcp).orElse(null),
                section.lines().contains("a=rtcp-mux"));
    }

    private static Matcher mediaLine(Section section) {
        Matcher line = MEDIA.matcher(section.lines().get(0));
        if (!line.matches()) {
            throw new MalformedSdpException("'" + section.lines().get(0) + "' is not 'm=MEDIA PORT PROTOCOL FORMATS'");
        }
        return line;
    }

    private static int port(String digits) {
        int port = Integer.parseInt(digits);
        if (port > MAX_PORT) {
            throw new MalformedSdpException(digits + " is not a port");
        }
        return port;
    }

    /** Empty for a host name, which is not looked up. */
    private static Optional<IpAddress> address(String connection) {
        Matcher matcher = CONNECTION.matcher(connection);
        if (!matcher.matches()) {
            throw new MalformedSdpException("'" + connection + "' is not 'IN IP4 ADDRESS' or 'IN IP6 ADDRESS'");
        }
        String host = matcher.group(1);
        Optional<IpAddress> address = IpAddress.tryParse(host);
        if (address.isEmpty() && (host.contains(":") || host.matches("[0-9.]+"))) {
            throw new MalformedSdpException(host + " is not an IP address");
        }
        return address;
    }

    private static MediaDescription.RtcpAddress rtcp(String value) {
        Matcher matcher = RTCP.matcher(value);
        if (!matcher.matches()) {
            throw new MalformedSdpException("'a=rtcp:" + value + "' has no port");
        }
        return new MediaDescription.RtcpAddress(
                port(matcher.group(1)),
                Optional.ofNullable(matcher.group(2))
                        .flatMap(SdpParser::address)
                        .filter(address -> !address.isUnspecified())
                        .orElse(null));
    }

    private static @Nullable Long bandwidth(String type, int bitsPerUnit, Section section, Section session) {
        String prefix = "b=" + type + ":";
        String value = section.value(prefix).or(() -> session.value(prefix)).orElse(null);
        if (value == null) {
            return null;
        }
        long bits = BANDWIDTH.matcher(value).matches() ? Math.round(Double.parseDouble(value) * bitsPerUnit) : -1;
        if (bits < 0 || bits > Bitrate.MAX) {
            throw new MalformedSdpException(
                    "'" + prefix + value + "' is not a rate of at most " + Bitrate.MAX + " bit/s");
        }
        return bits;
    }
}
