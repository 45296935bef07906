package org.imstier.pcscf.sdp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import gov.nist.javax.sip.header.ContentType;
import gov.nist.javax.sip.message.SIPMessage;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds the SDP of a SIP message: its whole body, or one part of a multipart body (RFC 5621). */
public final class SdpBodies {
    private static final Pattern SDP_PART = Pattern.compile("(?im)^(content-type|c)[ \\t]*:[ \\t]*application/sdp\\b");
    private static final Pattern END_OF_PART_HEADERS = Pattern.compile("\\r?\\n\\r?\\n");

    private SdpBodies() {}

    /** @throws MalformedSdpException unless the text that it returns can be parsed */
    public static Optional<String> of(SIPMessage message) {
        Optional<String> sdp = find(message);
        sdp.ifPresent(SessionDescription::parse);
        return sdp;
    }

    private static Optional<String> find(SIPMessage message) {
        ContentType type = message.getContentTypeHeader();
        byte[] content = message.getRawContent();
        if (type == null || content == null || content.length == 0) {
            return Optional.empty();
        }
        String body = new String(content, UTF_8);
        if (type.getContentType().equalsIgnoreCase("application")
                && type.getContentSubType().equalsIgnoreCase("sdp")) {
            return Optional.of(body);
        }
        String boundary = type.getParameter("boundary");
        if (!type.getContentType().equalsIgnoreCase("multipart") || boundary == null) {
            return Optional.empty();
        }
        return Splitter.on("--" + CharMatcher.is('"').trimFrom(boundary))
                .splitToStream(body)
                .map(part -> END_OF_PART_HEADERS.split(part, 2))
                .filter(part -> part.length == 2 && SDP_PART.matcher(part[0]).find())
                .map(part -> part[1])
                .findFirst();
    }
}
