package org.imstier.store.pin;

import org.imstier.common.id.AddressScope;
import org.imstier.common.id.DiameterIdentity;
import org.jspecify.annotations.Nullable;

/** Where a gateway session's addresses come from. A pin that an earlier release stored does not say. */
public record AddressOrigin(AddressScope scope, @Nullable DiameterIdentity gateway) {}
