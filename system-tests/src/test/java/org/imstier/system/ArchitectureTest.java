package org.imstier.system;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.properties.CanBeAnnotated;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.Stream;
import org.imstier.service.TierService;
import org.imstier.system.support.Lab;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.imstier");

    static final String[] PLAIN_JAVA = {
        "java.lang..",
        "java.util..",
        "java.time",
        "java.security",
        "com.google.common..",
        "com.google.errorprone.annotations",
        "org.jspecify..",
        ""
    };

    @ParameterizedTest
    @ValueSource(strings = {"pcscf", "master", "pdf", "token", "gateway", "allinone", "lab"})
    void nothingButAllInOneDependsOnAProgram(String program) {
        String own = "org.imstier." + program + "..";
        noClasses()
                .that()
                .resideOutsideOfPackages(own, "org.imstier.allinone")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(own)
                .check(CODE);
    }

    @Test
    void allInOneKnowsOnlyTheServicesMainClasses() {
        noClasses()
                .that()
                .resideInAPackage("org.imstier.allinone")
                .should()
                .dependOnClassesThat(resideInAnyPackage(
                                "org.imstier.pcscf..",
                                "org.imstier.master..",
                                "org.imstier.pdf..",
                                "org.imstier.token..",
                                "org.imstier.gateway..",
                                "org.imstier.lab..")
                        .and(DescribedPredicate.not(CanBeAnnotated.Predicates.annotatedWith(TierService.class))))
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
    void thePdfsDomainKnowsNoProtocolFrameworkOrStore() {
        classes()
                .that()
                .resideInAPackage("org.imstier.pdf.domain..")
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage(PLAIN_JAVA)
                        .or(resideInAnyPackage(
                                "org.imstier.pdf.domain..",
                                "org.imstier.policy..",
                                "org.imstier.common.data",
                                "org.imstier.common.id",
                                "org.imstier.common.net",
                                "com.fasterxml.jackson.annotation")))
                .check(CODE);
    }

    @Test
    void thePdfsApplicationLayerReachesTheWorldOnlyThroughItsPorts() {
        DescribedPredicate<JavaClass> storedValues = resideInAPackage("org.imstier.store..")
                .and(JavaClass.Predicates.RECORDS
                        .or(JavaClass.Predicates.ENUMS)
                        .or(DescribedPredicate.describe(
                                "sealed", type -> type.reflect().isSealed())));

        classes()
                .that()
                .resideInAPackage("org.imstier.pdf.application..")
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage(PLAIN_JAVA)
                        .or(resideInAnyPackage(
                                "org.imstier.pdf.application..",
                                "org.imstier.pdf.domain..",
                                "org.imstier.policy..",
                                "org.imstier.common..",
                                "org.slf4j.."))
                        .or(storedValues))
                .check(CODE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gx", "rx", "rest", "redis", "trace"})
    void onlyTheWiringKnowsAnAdapterOfThePdf(String adapter) {
        String own = "org.imstier.pdf.adapter." + adapter + "..";

        noClasses()
                .that()
                .resideOutsideOfPackages(own, "org.imstier.pdf", "org.imstier.pdf.adapter.server")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(own)
                .check(CODE);
    }

    /** The attributes of a session name the kinds only to restore them from stored format 1. */
    @Test
    void thePdfAsksWhatAPeerCanDoAndNotWhichInterfaceItIsOn() {
        noClasses()
                .that()
                .resideInAnyPackage("org.imstier.pdf.domain..", "org.imstier.pdf.application..")
                .and()
                .haveNameNotMatching(".*[.](AfKind|AfSessionAttributes|ProvisioningMode)")
                .should()
                .accessFieldWhere(DescribedPredicate.describe(
                        "it names an interface",
                        access -> access.getTargetOwner().getSimpleName().equals("AfKind")
                                || access.getName().equals("EVENT_STREAM")))
                .check(CODE);
    }

    /** Both records named Header are public in a release, and so keep their names. */
    @Test
    void noClassNameOccursTwice() throws IOException {
        try (Stream<Path> files = Files.walk(Lab.HOME)) {
            assertThat(files.filter(file -> Lab.HOME
                                    .relativize(file)
                                    .toString()
                                    .matches("(libs/)?[^/]+/src/.*/[A-Z]\\w*[.]java"))
                            .map(file -> file.getFileName().toString())
                            .filter(name -> !name.equals("Header.java")))
                    .hasSizeGreaterThan(200)
                    .doesNotHaveDuplicates();
        }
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
