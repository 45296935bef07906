package org.imstier.policy.decision;

/** A flow within a decision. To the gateway the name is opaque: it knows nothing of calls. */
public record Rule(String name, AuthorizedFlow flow) {}
