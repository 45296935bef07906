package org.imstier.lab.chaos;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import java.io.PrintStream;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;

/** What a run has done, and each promise that it has seen broken. */
final class ChaosReport {
    private final PrintStream out;
    private final Multiset<String> counts = ConcurrentHashMultiset.create();
    private final List<String> violations = new CopyOnWriteArrayList<>();

    ChaosReport(PrintStream out) {
        this.out = out;
    }

    void count(String what) {
        counts.add(what);
    }

    int countOf(String what) {
        return counts.count(what);
    }

    void violation(String what) {
        out.println("VIOLATION: " + what);
        violations.add(what);
    }

    boolean isClean() {
        return violations.isEmpty();
    }

    void print() {
        new TreeSet<>(counts.elementSet()).forEach(what -> out.printf("%7d  %s%n", counts.count(what), what));
        out.printf("%7d  violations%n", violations.size());
        violations.forEach(what -> out.println("         " + what));
    }
}
