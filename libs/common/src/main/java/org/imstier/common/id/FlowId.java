package org.imstier.common.id;

/** Names an IP flow of a call by its m= line and its place within it (TS 29.207 annex C). */
public record FlowId(int component, int flow) {
    @Override
    public String toString() {
        return "(" + component + "," + flow + ")";
    }
}
