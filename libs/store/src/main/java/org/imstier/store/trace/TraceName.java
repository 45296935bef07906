package org.imstier.store.trace;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collection;
import java.util.List;
import org.imstier.common.data.Text;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.store.pin.AliasKeys;
import org.imstier.store.redis.Script;

/** What a trace is found by: a name of its subscriber, or a Call-ID. The key is part of the stored format. */
public record TraceName(@JsonValue String key) {
    private static final String CALL = "call:";

    public static TraceName of(SubscriberAlias alias) {
        return new TraceName(AliasKeys.of(alias));
    }

    public static List<TraceName> of(Collection<? extends SubscriberAlias> aliases) {
        return aliases.stream().map(TraceName::of).distinct().toList();
    }

    public static TraceName ofCall(String callId) {
        return new TraceName(CALL + Text.printable(callId));
    }

    public boolean isCall() {
        return key.startsWith(CALL);
    }

    public boolean isAddress() {
        return key.startsWith("ip:");
    }

    /** The Redis key of this name's events. The digest keeps a name from choosing its own hash tag. */
    String eventsKey() {
        return "tier:{trace:" + Script.sha1(key) + "}";
    }

    /** The Redis key of the addresses under which more of this name's events are stored. */
    String linksKey() {
        return eventsKey() + ":links";
    }

    boolean isImsi() {
        return key.startsWith("imsi:");
    }

    /** The name as people write it. */
    @Override
    public String toString() {
        String text = key.substring(key.indexOf(':') + 1);
        if (key.startsWith("msisdn:")) {
            return "+" + text;
        }
        return isAddress() && text.endsWith("/32") ? text.substring(0, text.indexOf('/')) : text;
    }
}
