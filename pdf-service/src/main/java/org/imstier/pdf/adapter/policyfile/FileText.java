package org.imstier.pdf.adapter.policyfile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.imstier.common.data.TextFiles;
import org.imstier.policy.file.PolicyFile;

/** The text of a file that is looked at often, and may be large. It is read again only if it may have changed. */
final class FileText {
    /** Two writes within one tick of a file system's clock leave the same time. The coarsest tick is two seconds. */
    private static final int READS_PER_STAMP = 6;

    private final Path file;
    private Map<String, Object> stamp = Map.of();
    private int reads;
    private String text = "";

    FileText(Path file) {
        this.file = file;
    }

    /**
     * Whether the file has changed is told by its inode and its ctime, and not by the time of modification, which a
     * mounted ConfigMap or a restored backup can leave as it was.
     */
    String read() throws IOException {
        Map<String, Object> current = Files.readAttributes(file, "unix:dev,ino,size,ctime");
        reads = current.equals(stamp) ? reads : 0;
        stamp = current;
        if (reads < READS_PER_STAMP) {
            text = TextFiles.read(file, PolicyFile.MAX_OCTETS);
            reads++;
        }
        return text;
    }
}
