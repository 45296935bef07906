package org.imstier.pcscf.pdf;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.util.List;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.jspecify.annotations.Nullable;

/** A PDF that a UE may name: by its identity, and by this address if there is one. */
public record AllowedPdf(
        DiameterIdentity identity, @Nullable IpAddress address) {
    /** Reads {@code pdf-1.ims.test} or {@code pdf-1.ims.test=192.0.2.1}. */
    public static AllowedPdf of(String text) {
        List<String> parts = Splitter.on('=').limit(2).trimResults().splitToList(text);
        return new AllowedPdf(
                new DiameterIdentity(parts.get(0)), parts.size() == 1 ? null : IpAddress.of(parts.get(1)));
    }

    boolean isNamedBy(String hint) {
        return CharMatcher.is('.').trimTrailingFrom(hint).equalsIgnoreCase(identity.name())
                || IpAddress.tryParse(hint)
                        .filter(named -> named.equals(address))
                        .isPresent();
    }
}
