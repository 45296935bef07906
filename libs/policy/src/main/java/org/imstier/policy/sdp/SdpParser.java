package org.imstier.policy.sdp;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Ascii;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
    private static final int MAX_DIGITS = 9;
    private static final Pattern RTCP = Pattern.compile("([0-9]{1,9})(?:\\s+(.+))?");
    private static final Pattern BANDWIDTH = Pattern.compile("[0-9]{1,10}(\\.[0-9]{1,3})?");

    // For a rate of packets that the SDP does not give. Sizes are in octets.
    private static final double USUAL_PTIME_MS = 20;
    private static final int USUAL_VIDEO_PAYLOAD = 800;
    private static final int IPV4_UDP_RTP_HEADERS = 40;
    private static final int IPV6_UDP_RTP_HEADERS = 60;

    private SdpParser() {}

    /** The fields of an m= line that matter here. */
    private record MediaField(String media, int port, int portCount, String protocol) {}

    static SessionDescription parse(String text) {
        List<SdpSection> sections = SdpSection.split(text);
        if (sections.isEmpty() || !sections.get(0).firstLine().equals("v=0")) {
            throw new MalformedSdpException("it does not begin with v=0");
        }
        SdpSection session = sections.get(0);
        List<SdpSection> media = sections.subList(1, sections.size());
        if (media.size() > MAX_MEDIA) {
            throw new MalformedSdpException("it has more than " + MAX_MEDIA + " m= lines");
        }
        List<MediaField> fields = new ArrayList<>();
        int inUse = 0;
        for (SdpSection section : media) {
            MediaField field = mediaField(section.firstLine());
            fields.add(field);
            inUse += field.port() == 0 ? 0 : 1;
        }
        List<MediaDescription> described = new ArrayList<>();
        for (int i = 0; i < media.size(); i++) {
            SdpSection section = media.get(i);
            // The session's bandwidth is the total of all its media (RFC 8866 5.8), so it says nothing of one among
            // several.
            described.add(media(
                    fields.get(i),
                    section,
                    session,
                    inUse == 1 ? session : section,
                    bundleOf(section, media, session)));
        }
        return new SessionDescription(described);
    }

    /** @param rates where the bandwidths that the section lacks are taken from */
    private static MediaDescription media(
            MediaField field, SdpSection section, SdpSection session, SdpSection rates, @Nullable Integer bundledWith) {
        int port = field.port();
        int count = field.portCount();
        if (count < 1 || count > MAX_PORT_COUNT || port + 2 * (count - 1) > MAX_PORT) {
            throw new MalformedSdpException(
                    "'" + section.firstLine() + "' must have 1 to " + MAX_PORT_COUNT + " valid ports");
        }
        String connection = section.value("c=", session);
        if (connection == null && port != 0) {
            throw new MalformedSdpException("'" + section.firstLine() + "' has no c= line");
        }
        Optional<IpAddress> address = connection == null ? Optional.empty() : address(connection);
        // The unspecified address is RFC 2543's way to hold (RFC 3264 8.4).
        boolean held = address.filter(IpAddress::isUnspecified).isPresent();
        String direction = requireNonNullElse(Latest.of(session.direction(), section.direction()), "a=sendrecv");
        String rtcp = section.value("a=rtcp:");
        String setup = section.value("a=setup:", session);
        return new MediaDescription(
                field.media(),
                port,
                count,
                field.protocol(),
                held ? null : address.orElse(null),
                direction.startsWith("a=send"),
                direction.contains("recv") && !held,
                Latest.of(rateOf(rates, address), rateOf(section, address)),
                new RtcpBandwidth(bandwidth("b=rs:", 1, section, rates), bandwidth("b=rr:", 1, section, rates)),
                rtcp == null ? null : rtcp(rtcp),
                section.has("a=rtcp-mux") || section.has("a=rtcp-mux-only"),
                new MediaDescription.Negotiation(
                        setup == null ? null : Ascii.toLowerCase(setup),
                        section.value("a=ice-ufrag:", session) != null,
                        bundledWith));
    }

    /** The first identifier of a BUNDLE group names the m= line whose transport the others use (RFC 9143 7). */
    private static @Nullable Integer bundleOf(SdpSection section, List<SdpSection> media, SdpSection session) {
        for (String bundle : session.bundles()) {
            List<String> group = words(bundle);
            int position = group.indexOf(section.value("a=mid:")) > 0
                    ? Iterables.indexOf(media, other -> group.get(0).equals(other.value("a=mid:")))
                    : -1;
            if (position >= 0) {
                return position;
            }
        }
        return null;
    }

    /** b=TIAS leaves out the headers of IP, UDP and RTP, which b=AS includes (RFC 3890 6.4). */
    private static @Nullable Long rateOf(SdpSection section, Optional<IpAddress> address) {
        Long total = bandwidth("b=as:", 1000, section, section);
        Long payload = total == null ? bandwidth("b=tias:", 1, section, section) : null;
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
    private static Optional<Double> number(SdpSection section, String prefix) {
        return Optional.ofNullable(section.value(prefix))
                .filter(BANDWIDTH.asMatchPredicate())
                .map(Double::parseDouble)
                .filter(value -> value > 0);
    }

    private static MediaField mediaField(String line) {
        List<String> words = words(line.substring("m=".length()));
        String ports = words.size() < 3 ? "" : words.get(1);
        int slash = ports.indexOf('/');
        String port = slash < 0 ? ports : ports.substring(0, slash);
        String count = slash < 0 ? "1" : ports.substring(slash + 1);
        if (!isInteger(port) || !isInteger(count)) {
            throw new MalformedSdpException("'" + line + "' is not 'm=MEDIA PORT PROTOCOL FORMATS'");
        }
        return new MediaField(
                words.get(0).toLowerCase(Locale.ROOT),
                port(port),
                Integer.parseInt(count),
                words.get(2).toUpperCase(Locale.ROOT));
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
        List<String> words = words(connection);
        if (words.size() != 3
                || !Ascii.equalsIgnoreCase(words.get(0), "IN")
                || !(Ascii.equalsIgnoreCase(words.get(1), "IP4") || Ascii.equalsIgnoreCase(words.get(1), "IP6"))
                || words.get(2).startsWith("/")) {
            throw new MalformedSdpException("'" + connection + "' is not 'IN IP4 ADDRESS' or 'IN IP6 ADDRESS'");
        }
        int slash = words.get(2).indexOf('/');
        String host = slash < 0 ? words.get(2) : words.get(2).substring(0, slash);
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

    private static @Nullable Long bandwidth(String prefix, int bitsPerUnit, SdpSection section, SdpSection fallback) {
        String value = section.value(prefix, fallback);
        if (value == null) {
            return null;
        }
        if (isInteger(value) || BANDWIDTH.matcher(value).matches()) {
            long bits = isInteger(value)
                    ? Long.parseLong(value) * bitsPerUnit
                    : Math.round(Double.parseDouble(value) * bitsPerUnit);
            if (bits <= Bitrate.MAX) {
                return bits;
            }
        }
        throw new MalformedSdpException("'b=" + Ascii.toUpperCase(prefix.substring("b=".length())) + value
                + "' is not a rate of at most " + Bitrate.MAX + " bit/s");
    }

    private static boolean isInteger(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return !text.isEmpty() && text.length() <= MAX_DIGITS;
    }

    private static List<String> words(String text) {
        List<String> words = new ArrayList<>();
        int start = 0;
        for (int at = 0; at <= text.length(); at++) {
            if (at == text.length() || text.charAt(at) <= ' ') {
                if (at > start) {
                    words.add(text.substring(start, at));
                }
                start = at + 1;
            }
        }
        return words;
    }
}
