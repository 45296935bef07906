package org.imstier.system.support;

import java.nio.file.Path;
import java.time.Clock;
import org.imstier.lab.stack.LocalStack;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.RestClient;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The one local stack that the system tests share. It starts with the first class that needs it. */
public final class Lab implements BeforeAllCallback {
    public static final Path HOME = Path.of(System.getProperty("tier.home", ".."));
    public static final Path WORK = HOME.resolve("system-tests/target/work").toAbsolutePath();

    private static LocalStack stack;

    @Override
    public void beforeAll(ExtensionContext context) {
        context.getRoot().getStore(ExtensionContext.Namespace.GLOBAL).computeIfAbsent(Lab.class, key ->
                (AutoCloseable) Lab::stop);
        start();
    }

    public static synchronized LocalStack stack() {
        return stack;
    }

    public static RestClient rest() {
        return new RestClient(stack().data().apiKey());
    }

    /** Frees the ports for a test that brings up a stack of its own. */
    public static synchronized void stop() {
        if (stack != null) {
            stack.down();
            stack = null;
        }
    }

    private static synchronized void start() {
        if (stack == null) {
            LocalStack fresh = LocalStack.fresh(HOME, WORK.resolve("shared"), System.out, Clock.systemUTC());
            // Its processes would outlive a test run that is interrupted.
            Runtime.getRuntime().addShutdownHook(new Thread(fresh::down));
            fresh.up(StackOptions.DEFAULT);
            stack = fresh;
        }
    }
}
