package org.imstier.diameter.base;

/** The Diameter applications that the tier speaks. */
public enum Application {
    GQ(16_777_222),
    RX(16_777_236),
    GX(16_777_238);

    private final long id;

    Application(long id) {
        this.id = id;
    }

    public long id() {
        return id;
    }
}
