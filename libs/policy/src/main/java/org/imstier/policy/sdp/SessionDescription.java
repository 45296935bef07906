package org.imstier.policy.sdp;

import java.util.List;
import org.imstier.common.data.Memo;

/** An offer or an answer: its media, in the order that numbers them. */
public record SessionDescription(List<MediaDescription> media) {

    /** A cache, since each event of a call reads the same few descriptions again. */
    private static final Memo<SessionDescription> PARSED = Memo.brief(SdpParser::parse);

    public SessionDescription {
        media = List.copyOf(media);
    }

    /** Accepts any line ends and blank lines, and skips lines and attributes that it does not know. */
    public static SessionDescription parse(String text) {
        return PARSED.apply(text);
    }
}
