package org.imstier.lab.stack;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.data.Text;
import org.imstier.lab.support.LabException;
import org.imstier.lab.support.PolicyCheck;

/** Brings the local stack up and down, and says how it is. */
public record LocalStack(Path home, DataDirectory data, List<String> moreJvmOptions, PrintStream out, Clock clock) {
    /** The name of the process that runs all services, where one does. */
    public static final String ONE_PROCESS = "tier";

    public LocalStack(Path home, DataDirectory data, PrintStream out, Clock clock) {
        this(home, data, List.of(), out, clock);
    }

    /** A stack with no data, in a directory of which any earlier stack has been stopped and removed. */
    public static LocalStack fresh(Path home, Path dataRoot, PrintStream out, Clock clock) {
        LocalStack stack = new LocalStack(home, new DataDirectory(dataRoot), out, clock);
        if (!stack.data.isDisposable()) {
            throw new LabException(
                    dataRoot
                            + " has files that no stack made, and would have to be emptied; set TIER_DATA to another directory");
        }
        stack.launcher().stop(stack.allNames());
        stack.data.empty();
        return stack;
    }

    /** The same stack, whose JVMs get these options after the usual ones. */
    public LocalStack withJvmOptions(List<String> more) {
        return new LocalStack(home, data, more, out, clock);
    }

    /** Makes the class data archive, unless it is there. A stack starts without one too, only more slowly. */
    public void prepare() {
        new ClassArchive(jvm()).ensure(out, clock);
    }

    /** Writes an archive for JVMs that are started in the folder of the programs, wherever that is moved to. */
    public static void writeMovableArchive(Path home, Path archive, Clock clock) throws IOException {
        Installation installation = new Installation(home);
        new TrainingRun(
                        installation,
                        installation.jar(Installation.ALL_IN_ONE).getFileName(),
                        ArchiveFormat.DYNAMIC,
                        clock)
                .write(archive);
    }

    /** Starts what is not running yet. If that fails, what it started is stopped again. */
    public void up(StackOptions options) {
        up(options, plan(options).parts());
    }

    /**
     * Starts those of the chosen parts that are not running yet.
     *
     * @param chosen among Redis, the core and the services
     * @return the names of the processes that they run in
     */
    @CanIgnoreReturnValue
    public List<String> up(StackOptions options, List<String> chosen) {
        if (isRunning()) {
            requireSame(options, StackOptions.load(data));
        } else {
            options.save(data);
            prepare();
        }
        List<Program> programs = plan(options).programs(chosen::contains);
        launch(programs);
        return programs.stream().map(Program::name).toList();
    }

    /** Starts the process that has this name, or that runs the service of this name. */
    public void start(String name) {
        StackPlan plan = plan(StackOptions.load(data));
        launch(List.of(plan.programs().stream()
                .filter(program ->
                        program.name().equals(name) || program.parts().contains(name))
                .findFirst()
                .orElseThrow(() -> new LabException(
                        "'" + Text.printable(name) + "' is not one of " + String.join(", ", plan.parts())))));
    }

    public void down() {
        int count = running().size();
        launcher().stop(allNames());
        out.println(count == 0 ? "Nothing is running." : "Stopped " + count + " processes.");
    }

    /** Runs {@code work}, and stops the stack afterwards, also if the user interrupts it. */
    public void downAfter(Runnable work) {
        Thread onInterrupt = new Thread(this::down);
        Runtime.getRuntime().addShutdownHook(onInterrupt);
        try {
            work.run();
        } finally {
            out.println();
            down();
            Runtime.getRuntime().removeShutdownHook(onInterrupt);
        }
    }

    public String redisUri() {
        return new EmbeddedRedis(data).uri();
    }

    public boolean isRunning() {
        return !running().isEmpty();
    }

    public Optional<ProcessHandle> process(String name) {
        return new Processes(data, clock).find(name);
    }

    public List<ProcessStatus> status() {
        return plan(StackOptions.load(data)).programs().stream()
                .map(program -> {
                    Optional<ProcessHandle> process = process(program.name());
                    String state = process.isEmpty()
                            ? "stopped"
                            : program.readiness()
                                    .waitingFor()
                                    .map(what -> "waiting for " + what)
                                    .orElse(ProcessStatus.READY);
                    return new ProcessStatus(
                            program.name(),
                            state,
                            process.map(ProcessHandle::pid).orElse(null),
                            program.ports().stream().map(Port::toString).toList());
                })
                .toList();
    }

    private static void requireSame(StackOptions wanted, StackOptions running) {
        if (wanted.oneProcess() != running.oneProcess()) {
            throw new LabException("the stack is running " + (running.oneProcess() ? "with" : "without")
                    + " --one-process; run ./tier down first");
        }
        if (!wanted.equals(running)) {
            throw new LabException("the stack is running with another core; run ./tier down first");
        }
    }

    private void launch(List<Program> programs) {
        data.ensurePolicyFile();
        if (programs.stream()
                .filter(program -> process(program.name()).isEmpty())
                .flatMap(program -> program.parts().stream())
                .anyMatch(part -> part.startsWith("pdf-"))) {
            PolicyCheck.require(data.policyFile());
        }
        launcher().launch(programs);
    }

    private StackPlan plan(StackOptions options) {
        return new StackPlan(jvm(), options);
    }

    /** The processes of both forms of the stack. */
    private List<String> allNames() {
        return Stream.concat(plan(StackOptions.DEFAULT).parts().stream(), Stream.of(ONE_PROCESS))
                .toList();
    }

    private List<String> running() {
        return allNames().stream().filter(name -> process(name).isPresent()).toList();
    }

    private Jvm jvm() {
        return new Jvm(new Installation(home), data, moreJvmOptions);
    }

    private Launcher launcher() {
        return new Launcher(data, out, clock);
    }
}
