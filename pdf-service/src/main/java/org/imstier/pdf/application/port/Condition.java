package org.imstier.pdf.application.port;

import java.util.List;
import org.imstier.common.id.PublicIdentity;
import org.imstier.store.pin.Fence;

/** What an event takes for granted without a look at the store. The store checks it in the write. */
public sealed interface Condition {
    /** The pin is this PDF's, as the fence describes it. */
    record Pinned(Fence fence) implements Condition {}

    /** No group has any of these URIs. */
    record NoGroup(List<PublicIdentity> uris) implements Condition {}
}
