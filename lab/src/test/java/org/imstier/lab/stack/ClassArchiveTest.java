package org.imstier.lab.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClassArchiveTest {
    @TempDir
    Path home;

    private Path programs;
    private ClassArchive archive;

    @BeforeEach
    void unpackARelease() throws IOException {
        programs = Files.createDirectories(home.resolve("programs/lib")).getParent();
        for (String file : List.of("all-in-one.jar", "jvm.options", "lib/a.jar")) {
            Files.createFile(programs.resolve(file));
        }
        archive = new ClassArchive(new Jvm(new Installation(home), new DataDirectory(home.resolve("data")), List.of()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"all-in-one.jar", "jvm.options", "lib/a.jar", "lib/new.jar"})
    void itIsNotUsedOnceAFileHasChanged(String changed) throws IOException {
        Path made = Files.createFile(archive.file());
        assertThat(archive.jvmOptions()).singleElement().asString().endsWith("=" + made);

        Files.writeString(programs.resolve(changed), "more");

        assertThat(archive.jvmOptions()).isEmpty();
    }
}
