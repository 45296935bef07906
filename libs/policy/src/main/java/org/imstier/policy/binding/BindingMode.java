package org.imstier.policy.binding;

/** What becomes of the calls on a context that a request does not name. */
public enum BindingMode {
    /** The calls stay bound. */
    ADD,
    /** The calls leave the context. */
    REPLACE
}
