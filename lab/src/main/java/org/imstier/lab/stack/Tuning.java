package org.imstier.lab.stack;

import com.google.common.base.Splitter;
import java.util.List;

/** What the JVMs of a stack are set up for. */
public enum Tuning {
    /** Seven start at once on a small machine. */
    START_UP("-Xms96m -Xmx512m -XX:TieredStopAtLevel=1"),
    LARGE("-Xms768m -Xmx2g -Xmn256m -XX:MaxTenuringThreshold=1 -XX:TieredStopAtLevel=1"),
    /** The thresholds keep what runs only at the start from the optimizing compiler. */
    OPTIMIZED(
            "-Xms768m -Xmx2g -Xmn256m -XX:MaxTenuringThreshold=1 -XX:Tier4InvocationThreshold=15000 -XX:Tier4MinInvocationThreshold=2000 -XX:Tier4CompileThreshold=40000");

    /** Every class comes from this build, and is not verified. */
    private static final String ALWAYS = "-XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote "
            + "-XX:MetaspaceSize=128m -XX:+UseSerialGC -XX:+ExitOnOutOfMemoryError -Dspring.backgroundpreinitializer.ignore=true";

    private final String own;

    Tuning(String own) {
        this.own = own;
    }

    public List<String> options() {
        return Splitter.on(' ').splitToList(own + " " + ALWAYS);
    }
}
