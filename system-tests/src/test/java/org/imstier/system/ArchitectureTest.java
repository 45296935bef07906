package org.imstier.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.imstier");

    @ParameterizedTest
    @ValueSource(strings = {"pcscf", "master", "pdf", "token", "gateway", "lab"})
    void nothingDependsOnAProgram(String program) {
        String own = "org.imstier." + program + "..";

        noClasses()
                .that()
                .resideOutsideOfPackage(own)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(own)
                .check(CODE);
    }

    @Test
    void theDecisionIsPure() {
        noClasses()
                .that()
                .resideInAPackage("org.imstier.policy..")
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages(
                        "org.imstier.policy..",
                        "org.imstier.common.data..",
                        "org.imstier.common.id..",
                        "org.imstier.common.net..",
                        "java.lang..",
                        "java.util",
                        "java.util.function",
                        "java.util.stream",
                        "java.util.regex",
                        "java.util.concurrent",
                        "java.math",
                        "java.time",
                        "java.io",
                        "org.yaml.snakeyaml..",
                        "java.security",
                        "com.google.common..",
                        "com.google.errorprone.annotations",
                        "com.fasterxml.jackson.annotation",
                        "org.jspecify..",
                        "")
                .check(CODE);
    }

    @ParameterizedTest
    @CsvSource({"org.jdiameter.., org.imstier.diameter..", "io.lettuce.., org.imstier.store.."})
    void oneModuleSeesEachOfTheseLibraries(String library, String module) {
        noClasses()
                .that()
                .resideOutsideOfPackage(module)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(CODE);
    }

    @Test
    void protocolsAreFreeOfSpring() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "org.imstier.common..",
                        "org.imstier.gtp..",
                        "org.imstier.diameter..",
                        "org.imstier.sip..",
                        "org.imstier.ipsec..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.springframework..")
                .check(CODE);
    }

    @Test
    void featuresHaveNoCycles() {
        slices().matching("org.imstier.(**)").should().beFreeOfCycles().check(CODE);
    }

    @Test
    void theClockIsInjected() {
        noClasses()
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(CODE);
    }

    @Test
    void everyPackageDeclaresItsNullness() {
        assertThat(CODE)
                .hasSizeGreaterThan(200)
                .allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
    }
}
