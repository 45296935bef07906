package org.imstier.system.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;

/** A SIP message as text with a character for each octet, for tests that owe nothing to our parser. */
public record RawSip(String text) {
    public static RawSip of(Path file) throws IOException {
        return new RawSip(Files.readString(file, ISO_8859_1));
    }

    /** A request outside any dialog. */
    public static RawSip request(String method, String uri, String from, String to, String via) {
        String id = UUID.randomUUID().toString();
        return new RawSip(String.join(
                "\r\n",
                method + " " + uri + " SIP/2.0",
                "Via: " + via + ";branch=z9hG4bK" + id,
                "Max-Forwards: 70",
                "From: <" + from + ">;tag=1",
                "To: <" + to + ">",
                "Call-ID: " + id,
                "CSeq: 1 " + method,
                "Content-Length: 0",
                "\r\n"));
    }

    public String firstLine() {
        return lines().get(0);
    }

    public String body() {
        return text.substring(text.indexOf("\r\n\r\n") + 4);
    }

    /** The start line and the headers, unfolded, with one space after each header's colon. */
    public List<String> lines() {
        List<String> lines = Splitter.on("\r\n")
                .splitToList(text.substring(0, text.indexOf("\r\n\r\n")).replaceAll("\r\n[ \t]+", " "));
        return Stream.concat(
                        Stream.of(lines.get(0)),
                        lines.stream()
                                .skip(1)
                                .map(line ->
                                        line.replaceFirst("[ \t]*:[ \t]*", ": ").stripTrailing()))
                .toList();
    }

    public List<String> headers(String name) {
        return lines().stream()
                .skip(1)
                .filter(line -> isNamed(line, name))
                .map(line -> line.substring(name.length() + 1).strip())
                .toList();
    }

    public String header(String name) {
        assertThat(headers(name)).as("%s of %s", name, text).isNotEmpty();
        return headers(name).get(0);
    }

    /** Replaces every line of that name, by none if no value is given. */
    public RawSip with(String name, String... values) {
        return with(name, List.of(values));
    }

    public RawSip with(String name, List<String> values) {
        Stream<String> kept = lines().stream().filter(line -> !isNamed(line, name));
        return new RawSip(Stream.concat(kept, values.stream().map(value -> name + ": " + value))
                        .collect(Collectors.joining("\r\n", "", "\r\n\r\n"))
                + body());
    }

    public RawSip withBody(String type, String body) {
        String changed = with("Content-Type", type).with("Content-Length", Integer.toString(body.length())).text;
        return new RawSip(changed.substring(0, changed.indexOf("\r\n\r\n") + 4) + body);
    }

    public RawSip withSdp(String sdp) {
        return withBody("application/sdp", sdp);
    }

    public RawSip replace(String old, String replacement) {
        return new RawSip(text.replace(old, replacement));
    }

    /** The same request in a new transaction. */
    public RawSip again() {
        return new RawSip(text.replaceFirst("branch=z9hG4bK[^;\r]*", "branch=z9hG4bK" + UUID.randomUUID()));
    }

    /** A response to this request. */
    public RawSip response(int status) {
        String copied = lines().stream()
                .skip(1)
                .filter(line -> Stream.of("Via", "v", "From", "f", "To", "t", "Call-ID", "i", "CSeq", "Record-Route")
                        .anyMatch(name -> isNamed(line, name)))
                .map(line -> (isNamed(line, "To") || isNamed(line, "t")) && !line.matches("(?s).*;\\s*tag\\s*=.*")
                        ? line + ";tag=2"
                        : line)
                .collect(Collectors.joining("\r\n"));
        return new RawSip("SIP/2.0 " + status + " Test\r\n" + copied + "\r\nContent-Length: 0\r\n\r\n");
    }

    public Octets token() {
        return Octets.fromHex(header("P-Media-Authorization"));
    }

    public static boolean isNamed(String line, String name) {
        return line.regionMatches(true, 0, name + ":", 0, name.length() + 1);
    }
}
