package org.imstier.lab.stack;

import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.lab.support.LabException;

/**
 * The class data archive of all-in-one: its classes, already parsed, in a file that every JVM of the stack maps. It
 * fits only the JDK, the options and the jars that it was made from, so its name has a digest of them.
 */
record ClassArchive(Jvm jvm) {
    private static final String SUFFIX = ".jsa";

    /** None while there is no archive that fits. */
    List<String> jvmOptions() {
        Path archive = file();
        return Files.exists(archive) ? List.of(ArchiveFormat.ofThisJdk().toUse(archive)) : List.of();
    }

    /** Makes it unless it is there. A failure is only reported. */
    void ensure(PrintStream out, Clock clock) {
        Path archive = file();
        if (Files.exists(archive)) {
            return;
        }
        out.println("Archiving the services' classes, once for this build and JDK.");
        try {
            for (Path earlier : MoreFiles.listFiles(folder())) {
                if (earlier.toString().endsWith(SUFFIX)) {
                    Files.deleteIfExists(earlier);
                }
            }
            new TrainingRun(jvm.installation(), jar(), ArchiveFormat.ofThisJdk(), clock).write(archive);
        } catch (IOException | LabException e) {
            out.println("There is no archive, so the services start more slowly: " + Futures.describe(e));
        }
    }

    Path file() {
        Hasher digest = Hashing.farmHashFingerprint64()
                .newHasher()
                .putUnencodedChars(System.getProperty("java.home") + System.getProperty("java.vm.version"));
        Stream.concat(Stream.of(jvm.installation().jvmOptionsFile(), jar()), jvm.installation().libraries().stream())
                .map(Path::toFile)
                .forEach(input -> digest.putUnencodedChars(input.getPath())
                        .putLong(input.length())
                        .putLong(input.lastModified()));
        return folder().resolve("all-in-one-" + digest.hash() + SUFFIX);
    }

    /** Beside the jar, for all stacks, unless the installation is read-only. */
    private Path folder() {
        Path programs = requireNonNull(jar().getParent());
        return Files.isWritable(programs) ? programs : jvm.data().root();
    }

    private Path jar() {
        return jvm.installation().jar(Installation.ALL_IN_ONE);
    }
}
