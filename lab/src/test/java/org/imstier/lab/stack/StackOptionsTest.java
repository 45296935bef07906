package org.imstier.lab.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StackOptionsTest {
    @Test
    void thoseOfAnEarlierReleaseAreForSeparateProcesses(@TempDir Path root) {
        DataDirectory data = new DataDirectory(root);
        data.write(StackOptions.FILE, "{\"core\":null,\"pdfMasterPort\":3868}");

        assertThat(StackOptions.load(data)).isEqualTo(StackOptions.DEFAULT);
    }
}
