package org.imstier.lab.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.io.Resources;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.data.TextFiles;
import org.imstier.lab.support.LabException;

/** Where a stack keeps its keys, process ids, logs and Redis data. Only its owner can read it. */
public final class DataDirectory {
    private static final int SECRET_LENGTH = 24;
    private static final String API_KEY = "api-key";
    private static final String POLICY = "policy.yaml";

    private final Path root;

    public DataDirectory(Path root) {
        try {
            this.root = Files.createDirectories(
                            root, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")))
                    .toRealPath();
        } catch (IOException e) {
            throw new LabException("cannot use " + root + " as the data directory: " + e, e);
        }
    }

    /**
     * Whether it is empty or is a stack's, and so may be emptied. Every stack saves its options first; other programs
     * have a file of that name too.
     */
    boolean isDisposable() {
        try (Stream<Path> files = Files.list(root)) {
            return read(StackOptions.FILE)
                            .filter(json -> json.contains("\"pdfMasterPort\""))
                            .isPresent()
                    || files.findAny().isEmpty();
        } catch (IOException e) {
            throw new LabException("cannot read " + root + ": " + e, e);
        }
    }

    void empty() {
        try {
            MoreFiles.deleteDirectoryContents(root, RecursiveDeleteOption.ALLOW_INSECURE);
        } catch (IOException e) {
            throw new LabException("cannot empty " + root + ": " + e, e);
        }
    }

    public Path root() {
        return root;
    }

    public Path apiKeyFile() {
        return root.resolve(API_KEY);
    }

    public Path policyFile() {
        return root.resolve(POLICY);
    }

    /** A new stack gets a file of comments, which shows what can be set. */
    void ensurePolicyFile() {
        if (!Files.exists(policyFile())) {
            try {
                write(
                        POLICY,
                        Resources.toString(Resources.getResource(POLICY), UTF_8).strip());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Writes settings that every service of the stack reads. */
    public void writeSettings(String yaml) {
        write("application.yml", yaml);
    }

    public String apiKey() {
        return secret(API_KEY);
    }

    String internalKey() {
        return secret("internal-key");
    }

    public Path log(String service) {
        return root.resolve(service + ".log");
    }

    /** A secret that is generated on first use, and is the same from then on. */
    String secret(String name) {
        return read(name).orElseGet(() -> {
            String secret = Octets.random(SECRET_LENGTH, new SecureRandom()).toHex();
            write(name, secret);
            return secret;
        });
    }

    /** The text of a file, without what an editor puts round it. Empty if there is none. */
    Optional<String> read(String name) {
        Path file = root.resolve(name);
        try {
            return Files.exists(file)
                    ? Optional.of(TextFiles.read(file).strip()).filter(text -> !text.isEmpty())
                    : Optional.empty();
        } catch (IOException e) {
            throw new LabException("cannot read " + file + ": " + e, e);
        }
    }

    @CanIgnoreReturnValue
    Path write(String name, String text) {
        Path file = root.resolve(name);
        try {
            Files.deleteIfExists(file);
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            return Files.writeString(file, text + "\n");
        } catch (IOException e) {
            throw new LabException("cannot write " + file + ": " + e, e);
        }
    }

    void delete(String name) {
        try {
            Files.deleteIfExists(root.resolve(name));
        } catch (IOException e) {
            throw new LabException("cannot delete " + root.resolve(name) + ": " + e, e);
        }
    }
}
