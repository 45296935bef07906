package org.imstier.system.open5gs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.imstier.system.support.Pcc;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Gives each test the SMF of this run: Open5GS's own under {@link Open5gsIT}, and otherwise the stand-in. A test fails
 * if the SMF has lost, dropped or refused anything that it was sent.
 */
final class PacketCores implements BeforeEachCallback, AfterEachCallback {
    private final List<AttachedUe> attached = new CopyOnWriteArrayList<>();
    private PacketCore core;

    @Override
    public void beforeEach(ExtensionContext context) {
        core = context.getRoot()
                .getStore(ExtensionContext.Namespace.GLOBAL)
                .computeIfAbsent(
                        PacketCore.class,
                        key -> Open5gs.isInItsNamespace() ? new Open5gs() : new StandInSmf(),
                        PacketCore.class);
        core.radio().delay(() -> 300);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        attached.forEach(core::detach);
        assertThat(core.radio().takeFaults())
                .as("what the SMF has lost, dropped or refused")
                .isEmpty();
    }

    PacketCore core() {
        return core;
    }

    AttachedUe attach() {
        return attach(Pcc.newImsi(), "ims", false);
    }

    AttachedUe attach(String imsi, String apn, boolean dualStack) {
        AttachedUe ue = core.attach(imsi, apn, dualStack);
        attached.add(ue);
        return ue;
    }

    void detach(AttachedUe ue) {
        attached.remove(ue);
        core.detach(ue);
    }
}
