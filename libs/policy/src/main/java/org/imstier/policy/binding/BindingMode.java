package org.imstier.policy.binding;

/** What becomes of the calls on a context that a request does not name. */
public enum BindingMode {
    /** They stay bound. */
    ADD,
    /** They leave the context. */
    REPLACE
}
