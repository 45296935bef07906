package org.imstier.lab.stack;

import java.nio.file.Files;
import java.nio.file.Path;
import org.imstier.lab.support.LabException;

/** Where the programs and their JVM options are: in a checkout that has been built, or in an unpacked release. */
public record Installation(Path home) {
    public Installation(Path home) {
        this.home = home.toAbsolutePath().normalize();
    }

    /** The argument that gives a JVM the options with which every service runs. */
    public String jvmOptions() {
        return "@" + find("deploy", "jvm.options");
    }

    public Path jar(String module) {
        return find(module + "/target", module + ".jar");
    }

    private Path find(String folderInCheckout, String name) {
        Path released = home.resolve("programs");
        Path file = (Files.isDirectory(released) ? released : home.resolve(folderInCheckout)).resolve(name);
        if (!Files.exists(file)) {
            throw new LabException(file + " is missing; run ./tier build");
        }
        return file;
    }
}
