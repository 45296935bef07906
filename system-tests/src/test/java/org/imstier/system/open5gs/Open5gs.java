package org.imstier.system.open5gs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.imstier.system.support.Child;
import org.imstier.system.support.Lab;

/** Open5GS's own SMF, in the network namespace that {@link Open5gsIT} has made and joined to that of the UPF. */
final class Open5gs implements PacketCore {
    static final String SMF = "198.18.0.1";
    static final String SGW = "198.18.0.2";
    static final String UPF = "198.18.0.7";

    /** The system property that names the build. */
    static final String BUILD = "tier.open5gs";

    /** What it logs when it drops or refuses a rule, and tells nobody. */
    private static final Pattern COMPLAINT =
            Pattern.compile("Overflow|No flow in PCC Rule|already been removed|Invalid Flow|FATAL");

    private final Radio radio = new Radio();
    private final Sgw sgw = new Sgw(radio);
    private final Child smf;
    private long linesRead;

    Open5gs() {
        Path build = Path.of(System.getProperty(BUILD));
        try {
            Files.writeString(
                    Files.createDirectories(Lab.WORK.resolve("children")).resolve("smf.conf"),
                    Files.readString(Child.resource("open5gs/smf.conf"))
                            .replace(
                                    "@EXTENSIONS@",
                                    build.resolve("subprojects/freeDiameter/extensions")
                                            .toString()));
            smf = Child.start(build.resolve("src/smf/open5gs-smfd"), "-c", Child.resource("open5gs/smf.yaml"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        PeerStatuses.awaitUp(identity());
    }

    static boolean isInItsNamespace() {
        return System.getProperty(BUILD) != null;
    }

    Sgw sgw() {
        return sgw;
    }

    @Override
    public String identity() {
        return "smf.localdomain";
    }

    @Override
    public synchronized Radio radio() {
        try {
            List<String> lines = smf.output().lines().skip(linesRead).toList();
            linesRead += lines.size();
            lines.stream().filter(COMPLAINT.asPredicate()).forEach(radio::fault);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return radio;
    }

    @Override
    public AttachedUe attach(String imsi, String apn, boolean dualStack) {
        return sgw.attach(imsi, apn, dualStack);
    }

    @Override
    public void detach(AttachedUe ue) {
        sgw.detach(ue);
    }

    @Override
    public void close() {
        smf.close();
        sgw.close();
        radio.close();
    }
}
