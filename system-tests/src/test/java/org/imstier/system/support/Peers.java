package org.imstier.system.support;

import com.google.common.base.Splitter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/** Finds the independent programs and the sample messages that some tests need. */
public final class Peers {
    private Peers() {}

    /** Skips the test where the program is missing, and fails it under CI. */
    public static String require(String program, String debianPackage) {
        Optional<Path> found = Splitter.on(':')
                .splitToStream(System.getenv("PATH") + ":/usr/sbin")
                .map(directory -> Path.of(directory, program))
                .filter(Files::isExecutable)
                .findFirst();
        need(found.isPresent(), program + " is not installed (Debian package " + debianPackage + ")");
        return found.orElseThrow().toString();
    }

    public static void need(boolean condition, String whatIsMissing) {
        if (!condition && "true".equals(System.getenv("CI"))) {
            throw new AssertionError(whatIsMissing);
        }
        skipUnless(condition, whatIsMissing);
    }

    /** Messages of real devices, which cannot be part of this project for their licences. */
    public static Path samples(String folder) {
        String root = System.getenv("TIER_SAMPLES");
        Path path = (root == null ? Lab.HOME.resolve("../shared/samples") : Path.of(root)).resolve(folder);
        skipUnless(Files.isDirectory(path), "there are no sample messages; TIER_SAMPLES names their folder");
        return path;
    }

    public static void skipUnless(boolean condition, String reason) {
        if (!condition) {
            // Maven's summary counts skipped tests, but does not say why.
            System.err.println("SKIPPED: " + reason);
        }
        Assumptions.assumeTrue(condition, reason);
    }
}
