package org.imstier.lab.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.io.Resources;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Optional;
import org.imstier.common.data.Octets;
import org.imstier.common.data.TextFiles;
import org.imstier.lab.support.LabException;

/** Where a stack keeps its keys, process ids, logs and Redis data. Only its owner can read it. */
public record DataDirectory(Path root) {
    private static final int SECRET_LENGTH = 24;
    private static final String API_KEY = "api-key";
    private static final String POLICY = "policy.yaml";

    public DataDirectory(Path root) {
        this.root = LabException.attempt(
                "use " + root + " as the data directory",
                () -> Files.createDirectories(root, permitting("rwx------")).toRealPath());
    }

    /**
     * Whether it is empty or is a stack's, and so may be emptied. Every stack saves its options first; other programs
     * have a file of that name too.
     */
    boolean isDisposable() {
        return read(StackOptions.FILE)
                        .filter(json -> json.contains("\"pdfMasterPort\""))
                        .isPresent()
                || LabException.attempt("read " + root, () -> MoreFiles.listFiles(root))
                        .isEmpty();
    }

    void empty() {
        try {
            MoreFiles.deleteDirectoryContents(root, RecursiveDeleteOption.ALLOW_INSECURE);
        } catch (IOException e) {
            throw new LabException("cannot empty " + root + ": " + e, e);
        }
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
            write(
                    POLICY,
                    LabException.attempt(
                                    "read " + POLICY, () -> Resources.toString(Resources.getResource(POLICY), UTF_8))
                            .strip());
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
        return Optional.of(file)
                .filter(Files::exists)
                .map(found -> LabException.attempt("read " + file, () -> TextFiles.read(file))
                        .strip())
                .filter(text -> !text.isEmpty());
    }

    @CanIgnoreReturnValue
    Path write(String name, String text) {
        Path file = root.resolve(name);
        return LabException.attempt("write " + file, () -> {
            Files.deleteIfExists(file);
            return Files.writeString(Files.createFile(file, permitting("rw-------")), text + "\n");
        });
    }

    void delete(String name) {
        LabException.attempt("delete " + root.resolve(name), () -> Files.deleteIfExists(root.resolve(name)));
    }

    private static FileAttribute<?> permitting(String permissions) {
        return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions));
    }
}
