package org.imstier.common.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;

/** Reads text in UTF-8 or UTF-16, with or without a byte-order mark. */
public final class TextFiles {
    private TextFiles() {}

    /** @throws IOException also for a file that has more than {@code maxOctets}, which is not read */
    public static String read(Path file, int maxOctets) throws IOException {
        long size = Files.size(file);
        if (size > maxOctets) {
            throw new IOException("it has " + size + " octets, and may have " + maxOctets);
        }
        return read(file);
    }

    public static String read(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        return CharMatcher.is('\uFEFF').trimLeadingFrom(new String(bytes, encodingOf(bytes)));
    }

    /** Describes a failure to read a file. The exception's own message is often only the file's name. */
    public static String describe(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "there is no such file";
        }
        return failure instanceof AccessDeniedException
                ? "it may not be read"
                : "it cannot be read: " + failure.getMessage();
    }

    /** Without a mark, UTF-16 shows by the zero octet of its first character (YAML 1.2 5.2). */
    private static Charset encodingOf(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(2, bytes.length));
        if (start.equals("feff") || start.startsWith("00")) {
            return StandardCharsets.UTF_16BE;
        }
        return start.equals("fffe") || start.endsWith("00") ? StandardCharsets.UTF_16LE : UTF_8;
    }
}
