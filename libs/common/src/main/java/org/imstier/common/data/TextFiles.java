package org.imstier.common.data;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** Reads text in the encoding that its byte-order mark names, and as UTF-8 without one. */
public final class TextFiles {
    private TextFiles() {}

    public static String read(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(2, bytes.length));
        boolean utf16 = start.equals("fffe") || start.equals("feff");
        return CharMatcher.is('\uFEFF').trimLeadingFrom(new String(bytes, utf16 ? UTF_16 : UTF_8));
    }
}
