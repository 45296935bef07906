package org.imstier.lab.support;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.imstier.common.data.TextFiles;
import org.imstier.policy.file.PolicyFile;
import org.imstier.policy.file.PolicyFileException;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.operator.Profile;

/** Reads a policy file as a PDF would. */
public final class PolicyCheck {
    private PolicyCheck() {}

    /** @throws LabException with the line and the cause */
    @CanIgnoreReturnValue
    public static OperatorPolicy require(Path file) {
        try {
            return PolicyFile.parse(TextFiles.read(file, PolicyFile.MAX_OCTETS), Profile.builtIn(Duration.ZERO));
        } catch (IOException e) {
            throw new LabException(file + ": " + TextFiles.describe(e), e);
        } catch (PolicyFileException e) {
            throw new LabException(file + ": " + e.getMessage(), e);
        }
    }
}
