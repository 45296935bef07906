package org.imstier.store.pin;

import java.net.URI;
import org.imstier.common.id.DiameterIdentity;
import org.jspecify.annotations.Nullable;

/**
 * A PDF whose lease has not run out.
 *
 * @param url the root of its REST interface
 * @param diameterPort where it takes peers that have been redirected; null if it takes none
 */
public record LivePdf(
        DiameterIdentity identity, URI url, @Nullable Integer diameterPort) {
    public LivePdf(DiameterIdentity identity, URI url) {
        this(identity, url, null);
    }
}
