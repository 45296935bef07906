package org.imstier.policy.sdp;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.data.Latest;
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

    private static final String BUNDLE = "a=group:BUNDLE ";
    private static final Splitter WORDS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();

    // For a rate of packets that the SDP does not give. Sizes are in octets.
    private static final double USUAL_PTIME_MS = 20;
    private static final int USUAL_VIDEO_PAYLOAD = 800;
    private static final int IPV4_UDP_RTP_HEADERS = 40;
    private static final int IPV6_UDP_RTP_HEADERS = 60;

    private SdpParser() {}

    /** The lines of the session, or of one m= line. */
    private record Section(List<String> lines) {
        Optional<String> value(String prefix) {
            return lines.stream()
                    .filter(line -> line.regionMatches(true, 0, prefix, 0, prefix.length()))
                    .findFirst()
                    .map(line -> line.substring(prefix.length()).strip());
        }

        Optional<String> direction() {
            return lines.stream().filter(DIRECTIONS::contains).findFirst();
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
                .map(section -> media(section, session, sessionBandwidth, bundleOf(section, media, session)))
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

    private static MediaDescription media(
            Section section, Section session, Section sessionBandwidth, @Nullable Integer bundledWith) {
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
                Latest.of(rateOf(sessionBandwidth, address), rateOf(section, address)),
                new RtcpBandwidth(
                        bandwidth("RS", 1, section, sessionBandwidth), bandwidth("RR", 1, section, sessionBandwidth)),
                section.value("a=rtcp:").map(SdpParser::rtcp).orElse(null),
                section.lines().contains("a=rtcp-mux") || section.lines().contains("a=rtcp-mux-only"),
                new MediaDescription.Negotiation(
                        section.value("a=setup:")
                                .or(() -> session.value("a=setup:"))
                                .map(Ascii::toLowerCase)
                                .orElse(null),
                        section.value("a=ice-ufrag:")
                                .or(() -> session.value("a=ice-ufrag:"))
                                .isPresent(),
                        bundledWith));
    }

    /** The first identifier of a BUNDLE group names the m= line whose transport the others use (RFC 9143 7). */
    private static @Nullable Integer bundleOf(Section section, List<Section> media, Section session) {
        String mid = section.value("a=mid:").orElse("");
        return session.lines().stream()
                .filter(line -> line.startsWith(BUNDLE))
                .map(line -> WORDS.splitToList(line.substring(BUNDLE.length())))
                .filter(group -> group.indexOf(mid) > 0)
                .map(group ->
                        Iterables.indexOf(media, other -> other.value("a=mid:").equals(Optional.of(group.get(0)))))
                .filter(position -> position >= 0)
                .findFirst()
                .orElse(null);
    }

    /** b=TIAS leaves out the headers of IP, UDP and RTP, which b=AS includes (RFC 3890 6.4). */
    private static @Nullable Long rateOf(Section section, Optional<IpAddress> address) {
        Long total = bandwidth("AS", 1000, section, section);
        Long payload = total == null ? bandwidth("TIAS", 1, section, section) : null;
        if (payload == null || payload == 0) {
            return Latest.of(payload, total);
        }
        double packets = number(section, "a=maxprate:")
                .orElseGet(() -> Math.max(
                        1000 / number(section, "a=ptime:").orElse(USUAL_PTIME_MS),
                        payload / (8.0 * USUAL_VIDEO_PAYLOAD)));
        int headers = address.filter(IpAddress::isV4).isPresent() ? IPV4_UDP_RTP_HEADERS : IPV6_UDP_RTP_HEADERS;
        return Math.min(Bitrate.MAX, payload + (long) Math.ceil(8 * headers * packets));
    }

    /** Empty unless it is a number above zero. */
    private static Optional<Double> number(Section section, String prefix) {
        return section.value(prefix)
                .filter(BANDWIDTH.asMatchPredicate())
                .map(Double::parseDouble)
                .filter(value -> value > 0);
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
