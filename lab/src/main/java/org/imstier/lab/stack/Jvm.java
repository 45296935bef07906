package org.imstier.lab.stack;

import com.google.common.collect.ImmutableList;
import java.io.File;
import java.nio.file.Path;
import java.util.List;

/**
 * The command lines of a stack's JVMs, which are of the same JDK as this one.
 *
 * @param moreOptions follow the installation's, and so win
 */
record Jvm(Installation installation, DataDirectory data, List<String> moreOptions) {
    /** Only what a heap has used is resident. Below the first size it has no full collection. */
    private static final List<String> HEAP = List.of("-Xms384m", "-Xmx2g");

    /** The data directory on the command line is how a process is later recognized as this stack's. */
    List<String> command(List<String> arguments) {
        return ImmutableList.<String>builder()
                .add(Path.of(System.getProperty("java.home"), "bin", "java").toString())
                .add("-Dtier.data=" + data.root() + File.separator)
                .add(installation.jvmOptions())
                .addAll(HEAP)
                .addAll(moreOptions)
                .addAll(arguments)
                .build();
    }
}
