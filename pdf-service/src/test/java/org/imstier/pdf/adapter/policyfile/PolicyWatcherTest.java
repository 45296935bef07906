package org.imstier.pdf.adapter.policyfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import org.imstier.policy.file.PolicyFile;
import org.imstier.policy.operator.Profile;
import org.imstier.policy.operator.Subject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PolicyWatcherTest {
    private static final Profile BUILT_IN = Profile.builtIn(Duration.ZERO);

    @TempDir
    Path directory;

    @Test
    void aChangeCountsOnceItHasSettledAndABadOrMissingFileChangesNothing() throws IOException {
        Path file = Files.writeString(directory.resolve("policy.yaml"), "limits: {sessions: 1}");
        PolicyWatcher watcher = new PolicyWatcher(file, BUILT_IN);

        Files.writeString(file, "");
        watcher.look();
        assertThat(sessions(watcher)).as("a file that is being written").isEqualTo(1);
        change(watcher, file, "limits: {sessions: 2}");
        assertThat(sessions(watcher)).isEqualTo(2);

        change(watcher, file, "limits:\n  sessions: many");
        assertThat(watcher.status().fault())
                .isEqualTo(file + ": line 2: limits.sessions: 'many' is not a whole number");
        Files.delete(file);
        watcher.look();
        assertThat(watcher.status().fault()).endsWith("there is no such file");
        assertThat(sessions(watcher)).isEqualTo(2);

        change(watcher, file, "limits: {sessions: 2}");
        assertThat(watcher.status().fault()).isNull();
    }

    @Test
    void aChangeThatKeepsTheSizeAndTheTimeIsSeenAlsoAfterALongRest() throws Exception {
        Path file = Files.writeString(directory.resolve("policy.yaml"), "limits: {sessions: 1}");
        PolicyWatcher watcher = new PolicyWatcher(file, BUILT_IN);
        FileTime modified = Files.getLastModifiedTime(file);
        for (int look = 0; look < 10; look++) {
            watcher.look();
            Thread.sleep(5);
        }

        Files.setLastModifiedTime(Files.writeString(file, "limits: {sessions: 2}"), modified);
        watcher.look();
        watcher.look();

        assertThat(sessions(watcher)).isEqualTo(2);
    }

    @Test
    void aFileAboveTheLimitIsRefusedUnread() throws IOException {
        Path file = directory.resolve("policy.yaml");
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(PolicyFile.MAX_OCTETS + 1);
        }

        assertThatThrownBy(() -> new PolicyWatcher(file, BUILT_IN))
                .hasMessageEndingWith("it has 33554433 octets, and may have 33554432");
    }

    @Test
    void aFileThatIsBadFromTheStartStopsIt() throws IOException {
        Path file = Files.writeString(directory.resolve("policy.yaml"), "limit: {}");

        assertThatThrownBy(() -> new PolicyWatcher(file, BUILT_IN))
                .hasMessageStartingWith(file + ": line 1: 'limit' is not one of");
    }

    private static void change(PolicyWatcher watcher, Path file, String text) throws IOException {
        Files.writeString(file, text);
        watcher.look();
        watcher.look();
    }

    private static int sessions(PolicyWatcher watcher) {
        return watcher.get().profileOf(new Subject(null, null, null)).limits().sessions();
    }
}
