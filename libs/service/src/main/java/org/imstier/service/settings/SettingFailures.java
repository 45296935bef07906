package org.imstier.service.settings;

import com.google.common.base.Throwables;
import java.nio.charset.CharacterCodingException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;

/** Says what is wrong with the settings, where Spring Boot would print a stack trace. */
final class SettingFailures implements FailureAnalyzer {
    @Override
    public @Nullable FailureAnalysis analyze(Throwable failure) {
        for (Throwable cause : Throwables.getCausalChain(failure)) {
            if (cause instanceof UnknownSettingException) {
                return new FailureAnalysis(
                        cause.getMessage(),
                        "Correct the name. docs/reference/configuration.md lists every setting.",
                        cause);
            }
            if (cause instanceof MarkedYAMLException yaml) {
                // Its own message quotes the line, which may have a key.
                return new FailureAnalysis(
                        "A file of settings is not YAML in line "
                                + (yaml.getProblemMark().getLine() + 1) + ": " + yaml.getProblem(),
                        "Correct application.yml.",
                        cause);
            }
            if (cause instanceof YAMLException && cause.getCause() instanceof CharacterCodingException) {
                return new FailureAnalysis(
                        "A file of settings is neither UTF-8 nor UTF-16.", "Save application.yml as UTF-8.", cause);
            }
        }
        return null;
    }
}
