package org.imstier.lab.inspect;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Text;
import org.imstier.lab.support.LabException;
import org.imstier.lab.support.RestClient;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Reads from a master, and turns each failure into a message for the user. */
record MasterClient(String root, String key) {
    MasterClient {
        if (!key.matches("[!-~]+")) {
            throw new LabException("a key is one word of ASCII characters");
        }
    }

    JsonNode get(String... path) {
        return bodyOf(ask(path));
    }

    /** Empty if there is no such thing. */
    Optional<JsonNode> find(String... path) {
        RestClient.Reply reply = ask(path);
        return reply.status() == 404 || reply.status() == 400 ? Optional.empty() : Optional.of(bodyOf(reply));
    }

    @Override
    public String toString() {
        return root;
    }

    private RestClient.Reply ask(String... path) {
        String encoded = Stream.of(path).map(RestClient::segment).collect(Collectors.joining("/", "/", ""));
        try {
            return RestClient.get(URI.create(root + encoded), key);
        } catch (UncheckedIOException e) {
            throw new LabException(
                    "no master answers at " + root + ": " + Futures.describe(requireNonNull(e.getCause())), e);
        } catch (JacksonException e) {
            throw new LabException(root + " does not answer as a master does", e);
        }
    }

    private static JsonNode bodyOf(RestClient.Reply reply) {
        if (reply.status() == 200) {
            return reply.body();
        }
        throw new LabException(Text.printable(reply.body().path("detail").asString("it has given no reason")) + " ("
                + reply.status() + ")");
    }
}
