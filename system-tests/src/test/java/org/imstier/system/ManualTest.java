package org.imstier.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.imstier.system.support.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The tour of the code links to each class that it names, so a renamed class fails here too. */
class ManualTest {
    private static final Path INDEX = Lab.HOME.resolve("docs/README.md");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)#?([^)]*)\\)");

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsToAFileAndItsHeading(Path page) throws IOException {
        for (MatchResult link : linksOf(page)) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (!link.group(2).isEmpty()) {
                assertThat(anchorsOf(target)).as(link.group()).contains(link.group(2));
            }
        }
    }

    @Test
    void theIndexListsEveryPage() throws IOException {
        assertThat(linksOf(INDEX))
                .map(link -> INDEX.resolveSibling(link.group(1)))
                .containsAll(pages().stream()
                        .filter(page -> !page.endsWith("README.md"))
                        .toList());
    }

    static List<Path> pages() throws IOException {
        try (Stream<Path> files = Files.walk(INDEX.getParent())) {
            return Stream.concat(files, Stream.of(Lab.HOME.resolve("README.md")))
                    .filter(file -> file.toString().endsWith(".md"))
                    .toList();
        }
    }

    private static List<MatchResult> linksOf(Path page) throws IOException {
        return LINK.matcher(Files.readString(page)).results().toList();
    }

    private static List<String> anchorsOf(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.replaceFirst("#+ ", "")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }
}
