package org.imstier.ipsec.esp;

/** An ESP packet is dropped. */
public final class EspException extends RuntimeException {
    /** What is wrong with the packet. */
    public enum Fault {
        MALFORMED,
        BAD_ICV
    }

    private final Fault fault;

    EspException(Fault fault) {
        super(fault.name(), null, false, false);
        this.fault = fault;
    }

    public Fault fault() {
        return fault;
    }
}
