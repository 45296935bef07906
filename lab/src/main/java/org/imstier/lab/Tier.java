package org.imstier.lab;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Strings;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.lab.bench.Bench;
import org.imstier.lab.bench.BenchOptions;
import org.imstier.lab.chaos.Chaos;
import org.imstier.lab.demo.Demo;
import org.imstier.lab.inspect.Inspection;
import org.imstier.lab.inspect.MasterOptions;
import org.imstier.lab.stack.DataDirectory;
import org.imstier.lab.stack.LocalStack;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.LabException;
import org.imstier.lab.support.PolicyCheck;
import org.imstier.lab.support.RestClient;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.sip.message.SipServer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** Runs the local stack and the demo. The {@code tier} script builds first, and then calls this. */
@Command(
        name = "tier",
        description = "Runs the IMS policy tier on this machine, and looks into one anywhere.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {"", "Keys, logs and Redis data go to $TIER_DATA (default: .tier in the checkout)."})
public final class Tier {
    private static final String DEMO = "demo";
    private static final String CHAOS = "chaos";
    private static final String BENCH = "bench";
    private static final String ID = "An address, IMSI, number, SIP identity or Call-ID";

    private final Path home;
    private final Path data;
    private final PrintStream out;
    private final Clock clock;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    private Tier(Path home, Path data, PrintStream out, Clock clock) {
        this.home = home;
        this.data = data;
        this.out = out;
        this.clock = clock;
    }

    public static void main(String[] args) {
        Path home = Path.of(System.getProperty("tier.home", "."));
        String data = System.getenv("TIER_DATA");
        Tier tier = new Tier(
                home,
                Strings.isNullOrEmpty(data) ? home.resolve(".tier") : Path.of(data),
                System.out,
                Clock.systemUTC());
        System.exit(new CommandLine(tier)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof LabException
                            || failure instanceof IOException
                            || failure instanceof UncheckedIOException)) {
                        throw failure;
                    }
                    command.getErr().println("tier: " + failure.getMessage());
                    return 1;
                })
                .execute(args));
    }

    @Command(description = "Builds the services. up and demo do so when a source has changed.")
    void build() {
        stack().prepare();
        out.println("Built. The programs are in */target of "
                + home.toAbsolutePath().normalize());
    }

    @Command(description = "Starts Redis and every service, and returns when all are ready.")
    void up(
            @Option(
                            names = "--core",
                            paramLabel = "sip:HOST:PORT",
                            split = ",",
                            description =
                                    "A real IMS core to use in place of the lab's. Give several, and each stands in for those before it.")
                    @Nullable
                    List<String> uris,
            @Option(
                            names = "--one-process",
                            description = "Runs all services in one JVM, with the same data, ports and identities.")
                    boolean oneProcess) {
        LocalStack stack = stack();
        StackOptions options = uris == null
                ? StackOptions.DEFAULT
                : new StackOptions(
                        coreAt(uris.get(0)),
                        uris.stream().skip(1).map(Tier::coreAt).toList(),
                        StackOptions.DIAMETER_PORT);
        stack.up(options.withOneProcess(oneProcess));
        out.println();
        out.println("SIP " + options.sipAddress().toUriHost() + ":5060, GTP 127.0.0.2:2123, Diameter "
                + System.getenv().getOrDefault("TIER_DIAMETER_ADDRESS", "127.0.0.1") + ":3868, REST "
                + RestClient.ROOT);
        out.println("The console is at http://127.0.0.1:8080/console/");
        out.println("The API key is in " + stack.data().apiKeyFile() + ", and the operator's policy in "
                + stack.data().policyFile());
    }

    @Command(description = "Stops the local stack. Its data is kept.")
    void down() {
        // A run that was killed has left its stack on the same ports.
        Stream.of(DEMO, CHAOS, BENCH)
                .map(data::resolve)
                .filter(Files::isDirectory)
                .map(root -> new LocalStack(home, new DataDirectory(root), out, clock))
                .filter(LocalStack::isRunning)
                .findFirst()
                .orElseGet(this::stack)
                .down();
    }

    @Command(description = "Shows the services, the PDFs and the peers. Exits with 1 unless every service is ready.")
    int status(@Mixin MasterOptions options) {
        return new Inspection(options, this::stack, out).status() ? 0 : 1;
    }

    @Command(description = "Shows a subscriber's calls, contexts, flows and gates.")
    void ue(
            @Mixin MasterOptions options,
            @Parameters(paramLabel = "ID", arity = "1..*", description = ID) List<String> words) {
        new Inspection(options, this::stack, out).ue(String.join(" ", words));
    }

    @Command(
            description =
                    "Shows a subscriber's SIP, Diameter, GTP and REST, with the reason for each decision and refusal.")
    void trace(
            @Mixin MasterOptions options,
            @Parameters(paramLabel = "ID", arity = "1..*", description = ID) List<String> words) {
        new Inspection(options, this::stack, out).trace(String.join(" ", words));
    }

    @Command(description = "Builds target/ims-tier-VERSION.tar.gz, which needs only a JRE.")
    void release() {
        // In a checkout, the script does it.
        out.println("This is a release already.");
    }

    @Command(hidden = true, description = "Writes the image's class data archive. deploy/rootfs calls it.")
    void archive(@Parameters(paramLabel = "FILE") Path file) throws IOException {
        LocalStack.writeMovableArchive(home, file, clock);
    }

    @Command(description = "Starts one process of the stack, for instance after it was killed.")
    void start(
            @Parameters(
                            paramLabel = "NAME",
                            description =
                                    "redis, core, token, master, pdf-1, pdf-2, gateway or p-cscf. With one process, tier or any of its services")
                    String name) {
        stack().start(name);
    }

    @Command(description = "Starts a fresh stack, makes calls through it, prints what crossed the wire, and stops it.")
    void demo() throws IOException {
        Demo.run(LocalStack.fresh(home, data.resolve(DEMO), out, clock), out, clock);
    }

    @Command(
            description =
                    "Starts a fresh stack, and makes calls while its processes are killed, paused and restarted. Exits with 1 if anything acknowledged is lost, a rate is too high, or something is left over.")
    int chaos(
            @Option(names = "--seed", defaultValue = "1", description = "Fixes the faults. Default: ${DEFAULT-VALUE}.")
                    long seed,
            @Option(
                            names = "--faults",
                            defaultValue = "14",
                            description = "Each takes about 15 s. Default: ${DEFAULT-VALUE}.")
                    int faults) {
        if (faults < 1) {
            throw new LabException("--faults must be at least 1");
        }
        return new Chaos(home, data.resolve(CHAOS), out, clock).run(seed, faults) ? 0 : 1;
    }

    @Command(
            description =
                    "Measures a fresh stack, beside Kamailio and osmo-ggsn. Exits with 1 if any call or request has failed.")
    int bench(
            @Mixin BenchOptions options,
            @Parameters(
                            paramLabel = "BENCH",
                            arity = "0..*",
                            description = "pcscf, ipsec, tier, policy, gateway, scale or startup. Default: all.")
                    @Nullable
                    List<Bench.Kind> kinds) {
        return new Bench(home, data.resolve(BENCH), out, System.err, clock)
                        .run(requireNonNullElse(kinds, List.of()), options)
                ? 0
                : 1;
    }

    @Command(
            description =
                    "Checks a policy file. Exits with 1, and names the line and the cause, if a PDF would refuse it.")
    void check(@Parameters(paramLabel = "FILE", description = "Such as .tier/policy.yaml") Path file) {
        int profiles = PolicyCheck.require(file).profileCount();
        out.println(file + " is valid, with " + profiles + (profiles == 1 ? " profile." : " profiles."));
    }

    @Command(
            description = "Prints the fields of a token. Whether it is good is for POST /api/v1/tokens/explain to say.")
    void token(
            @Parameters(paramLabel = "HEX", arity = "1..*", description = "As in P-Media-Authorization")
                    List<String> words) {
        try {
            AuthorizationToken token = AuthorizationToken.fromHex(String.join(" ", words));
            out.printf(
                    "type    %s%nid      %s%nform    %s%npdf     %s%nkey id  %s%n",
                    token.id().isGroup() ? "group" : "individual",
                    token.id(),
                    token.form().name().toLowerCase(Locale.ROOT),
                    token.pdf(),
                    token.keyId().value());
        } catch (BindingRejectedException e) {
            throw new LabException(Futures.describe(e), e);
        }
    }

    private LocalStack stack() {
        return new LocalStack(home, new DataDirectory(data), out, clock);
    }

    private static SipServer coreAt(String uri) {
        try {
            return SipServer.of(uri);
        } catch (IllegalArgumentException e) {
            throw new LabException("--core: " + e.getMessage(), e);
        }
    }
}
