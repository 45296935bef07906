package org.imstier.store.pin;

import java.util.List;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.SubscriberAlias;
import org.jspecify.annotations.Nullable;

/** A session as the directory lists it. */
public record PinnedSession(SessionId id, @Nullable DiameterIdentity pdf, List<SubscriberAlias> aliases) {}
