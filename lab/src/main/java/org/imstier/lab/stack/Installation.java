package org.imstier.lab.stack;

import com.google.common.io.MoreFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.imstier.lab.support.LabException;

/** Where the programs and their JVM options are: in a checkout that has been built, or in an unpacked release. */
public record Installation(Path home) {
    /** The program that runs any of the services. */
    static final String ALL_IN_ONE = "all-in-one";

    public Installation(Path home) {
        this.home = home.toAbsolutePath().normalize();
    }

    /** The argument that gives a JVM the options with which every service runs. */
    public String jvmOptions() {
        return "@" + jvmOptionsFile();
    }

    public Path jar(String module) {
        return find(module + "/target", module + ".jar");
    }

    Path jvmOptionsFile() {
        return find("deploy", "jvm.options");
    }

    /** The jars on the class path of {@link #ALL_IN_ONE}. */
    List<Path> libraries() {
        Path folder = jar(ALL_IN_ONE).resolveSibling("lib");
        return LabException.attempt("read " + folder, () -> MoreFiles.listFiles(folder)).stream()
                .sorted()
                .toList();
    }

    /** Maven can build a service alone. The stack would then run the copy from before, without a word. */
    void requireCurrent(String module) {
        for (Path copy : libraries()) {
            if (copy.getFileName().toString().startsWith(module + "-")
                    && LabException.attempt("read " + copy, () -> Files.mismatch(copy, jar(module))) >= 0) {
                throw new LabException(module + " was built after " + ALL_IN_ONE
                        + ", which runs it; run ./tier build, or add " + ALL_IN_ONE + " to Maven's -pl");
            }
        }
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
