package org.imstier.lab.stack;

import java.nio.file.Path;

/** The kinds of class data archive, with the JVM's options for each. */
enum ArchiveFormat {
    /** JEP 350. */
    DYNAMIC("-XX:ArchiveClassesAtExit=", "-XX:SharedArchiveFile="),
    /** JEPs 483, 514 and 515: the classes are also linked, and the compiler finds the profiles of their methods. */
    AOT_CACHE("-XX:AOTCacheOutput=", "-XX:AOTCache=");

    private static final int FIRST_WITH_AOT_CACHE = 25;

    private final String making;
    private final String using;

    ArchiveFormat(String making, String using) {
        this.making = making;
        this.using = using;
    }

    static ArchiveFormat ofThisJdk() {
        return Runtime.version().feature() < FIRST_WITH_AOT_CACHE ? DYNAMIC : AOT_CACHE;
    }

    /** The JVM writes the file as it exits. */
    String toMake(Path archive) {
        return making + archive;
    }

    /** A JVM that the file does not fit starts without it. */
    String toUse(Path archive) {
        return using + archive;
    }
}
