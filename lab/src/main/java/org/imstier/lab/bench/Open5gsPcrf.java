package org.imstier.lab.bench;

import com.google.common.base.Strings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.LabException;

/** Open5GS's PCRF, from the build that the variable OPEN5GS names. */
final class Open5gsPcrf {
    static final String NAME = "open5gs";

    private Open5gsPcrf() {}

    /** Starts it, if there is a build, and gives its place as a Diameter peer. */
    static Optional<NodeConfiguration.Peer> start(Testbed testbed) throws IOException {
        String named = System.getenv("OPEN5GS");
        if (Strings.isNullOrEmpty(named)) {
            return Optional.empty();
        }
        Path build = Path.of(named).toAbsolutePath();
        Path program = build.resolve("src/pcrf/open5gs-pcrfd");
        if (!Files.isExecutable(program)) {
            throw new LabException("OPEN5GS is set, and there is no " + program);
        }
        testbed.unpack("pcrf.yaml", "pcrf.conf");
        Path extensions = testbed.stack().data().root().resolve("extensions");
        Files.deleteIfExists(extensions);
        Files.createSymbolicLink(extensions, build.resolve("subprojects/freeDiameter/extensions"));
        testbed.startPeer(NAME, program.toString(), "-c pcrf.yaml");
        return Optional.of(new NodeConfiguration.Peer(
                new DiameterIdentity("pcrf.ims.test"), "127.0.0.9", StackOptions.DIAMETER_PORT));
    }
}
