package org.imstier.pcscf.pdf;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.imstier.common.id.PublicIdentity;

/** A set of public identities. */
public sealed interface UriRange {
    boolean contains(PublicIdentity identity);

    /** Reads {@code sip:*@ims.test}, or {@code tel:+12025550100..tel:+12025550199}. */
    static UriRange of(String text) {
        List<String> bounds = Splitter.on("..").trimResults().splitToList(text);
        if (bounds.size() == 2) {
            return new Between(Name.of(identity(bounds.get(0))), Name.of(identity(bounds.get(1))));
        }
        String pattern = text.strip();
        if (!pattern.equals("*")) {
            // A stand-in that survives canonical form, in a number as well as in a name.
            String mark = "9876543210123456789";
            pattern = PublicIdentity.tryParse(pattern.replace("*", mark))
                    .orElseThrow(() -> notAUri(text))
                    .uri()
                    .replace(mark, "*");
        }
        return new Wildcard(Pattern.compile(
                Splitter.on('*').splitToStream(pattern).map(Pattern::quote).collect(Collectors.joining(".*"))));
    }

    private static PublicIdentity identity(String text) {
        return PublicIdentity.tryParse(text).orElseThrow(() -> notAUri(text));
    }

    private static IllegalArgumentException notAUri(String text) {
        return new IllegalArgumentException("'" + text + "' is not a sip: or tel: URI");
    }

    /** The identities that a pattern with stars matches. */
    record Wildcard(Pattern pattern) implements UriRange {
        @Override
        public boolean contains(PublicIdentity identity) {
            return pattern.matcher(identity.uri()).matches();
        }
    }

    /**
     * Numbers of the bounds' length; or names in dictionary order, where those that begin with the last still count.
     */
    record Between(Name first, Name last) implements UriRange {
        public Between {
            checkArgument(
                    first.domain().equals(last.domain())
                            && first.user().compareTo(last.user()) <= 0
                            && first.numberLength() == last.numberLength(),
                    "a range of URIs runs upward within one scheme and domain, and its numbers have one length");
        }

        @Override
        public boolean contains(PublicIdentity identity) {
            Name name = Name.of(identity);
            return name.domain().equals(first.domain())
                    && (first.numberLength() == 0 || name.numberLength() == first.numberLength())
                    && name.user().compareTo(first.user()) >= 0
                    && (name.user().compareTo(last.user()) <= 0 || name.user().startsWith(last.user()));
        }
    }

    /** @param domain the scheme and the host */
    record Name(String user, String domain) {
        private static final Pattern NUMBER = Pattern.compile("\\+?[0-9]+");

        static Name of(PublicIdentity identity) {
            String uri = identity.uri();
            int start = uri.indexOf(':') + 1;
            int end = uri.contains("@") ? uri.indexOf('@') : uri.length();
            return new Name(uri.substring(start, end), uri.substring(0, start) + uri.substring(end));
        }

        /** Zero unless the user is a number. */
        int numberLength() {
            return NUMBER.matcher(user).matches() ? user.length() : 0;
        }
    }
}
