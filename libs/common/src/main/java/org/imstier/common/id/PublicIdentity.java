package org.imstier.common.id;

import com.fasterxml.jackson.annotation.JsonValue;
import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.data.Memo;

/**
 * A public user identity (TS 23.003 13.4) in canonical form: without parameters, and with scheme and host in lower
 * case, as RFC 3261 10.3 compares addresses of record.
 */
public record PublicIdentity(@JsonValue String uri) implements SubscriberAlias {
    private static final int MAX_LENGTH = 256;
    private static final Pattern SIP = Pattern.compile("(?i)(sips?:)([!-~&&[^@<>\"]]+@)?([\\w.:\\[\\]-]+)([;?].*)?");
    private static final Pattern TEL = Pattern.compile("(?i)tel:(\\+?[0-9().-]*[0-9][0-9().-]*)(;.*)?");

    private static final Memo<Optional<String>> CANONICAL = new Memo<>(PublicIdentity::canonical);

    public PublicIdentity {
        uri = CANONICAL.apply(uri).orElseThrow(() -> new IllegalArgumentException("an identity is a sip: or tel: URI"));
    }

    public static Optional<PublicIdentity> tryParse(String uri) {
        return CANONICAL.apply(uri).map(PublicIdentity::new);
    }

    public boolean isTel() {
        return uri.startsWith("tel:");
    }

    @Override
    public String toString() {
        return uri;
    }

    private static Optional<String> canonical(String uri) {
        if (uri.length() > MAX_LENGTH) {
            return Optional.empty();
        }
        Matcher sip = SIP.matcher(uri);
        if (sip.matches()) {
            return Optional.of(sip.group(1).toLowerCase(Locale.ROOT)
                    + Strings.nullToEmpty(sip.group(2))
                    + sip.group(3).toLowerCase(Locale.ROOT));
        }
        Matcher tel = TEL.matcher(uri);
        return tel.matches()
                ? Optional.of("tel:" + CharMatcher.anyOf("().-").removeFrom(tel.group(1)))
                : Optional.empty();
    }
}
