package org.imstier.lab.inspect;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.imstier.common.data.Text;
import org.imstier.common.data.TextFiles;
import org.imstier.lab.stack.LocalStack;
import org.imstier.lab.support.LabException;
import org.imstier.lab.support.RestClient;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which master a command asks, and how it prints the answer. */
public final class MasterOptions {
    @Option(
            names = "--url",
            paramLabel = "URL",
            defaultValue = "${env:TIER_URL}",
            description =
                    "A master's HTTP port, such as https://tier.example:8080. Default: $TIER_URL, or the local stack.")
    @Nullable
    String url;

    @Option(
            names = "--key-file",
            paramLabel = "FILE",
            description =
                    "Has the API key or access token. Default: the value of $TIER_API_KEY, or the local stack's key.")
    @Nullable
    Path keyFile;

    @Option(names = "--json", description = "Prints JSON, as the REST interface describes it.")
    boolean json;

    boolean isRemote() {
        return !Strings.isNullOrEmpty(url);
    }

    /** The local stack's key is sent to no other master. */
    MasterClient master(Supplier<LocalStack> local) {
        Optional<String> key = Optional.ofNullable(keyFile)
                .map(file -> LabException.attempt("read " + file, () -> TextFiles.read(file)))
                .or(() -> Optional.ofNullable(Strings.emptyToNull(System.getenv("TIER_API_KEY"))))
                .map(String::strip);
        if (!isRemote()) {
            return new MasterClient(
                    RestClient.ROOT, key.orElseGet(() -> local.get().data().apiKey()));
        }
        return new MasterClient(
                rootOf(requireNonNull(url)),
                key.orElseThrow(
                        () -> new LabException("a remote master needs a key: give --key-file, or set TIER_API_KEY")));
    }

    /** The API's root for a typed URL, which may have been copied from the console's address bar. */
    static String rootOf(String typed) {
        String url = typed.contains("://") ? typed.strip() : "http://" + typed.strip();
        String root = url.replaceFirst("(/api/v1|/console(/.*)?)?/*$", "") + "/api/v1";
        try {
            HttpRequest.newBuilder(URI.create(root));
            return root;
        } catch (IllegalArgumentException e) {
            throw new LabException("'" + Text.printable(typed) + "' is not an http or https URL", e);
        }
    }
}
