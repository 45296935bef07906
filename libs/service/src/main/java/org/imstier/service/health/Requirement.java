package org.imstier.service.health;

import java.util.function.BooleanSupplier;

/** Something without which a service cannot do its work, worded to follow "waiting for". */
public record Requirement(String name, BooleanSupplier isMet) {}
