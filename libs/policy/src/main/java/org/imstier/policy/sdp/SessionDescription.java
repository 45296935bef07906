package org.imstier.policy.sdp;

import java.util.List;

/** An offer or an answer: its media, in the order that numbers them. */
public record SessionDescription(List<MediaDescription> media) {

    public SessionDescription {
        media = List.copyOf(media);
    }

    /** Accepts any line ends and blank lines, and skips lines and attributes that it does not know. */
    public static SessionDescription parse(String text) {
        return SdpParser.parse(text);
    }
}
