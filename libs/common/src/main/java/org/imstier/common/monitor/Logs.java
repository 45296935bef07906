package org.imstier.common.monitor;

import org.imstier.common.data.Text;
import org.slf4j.spi.LoggingEventBuilder;

/** Puts the subscriber on a log line, where a structured format makes it a field. */
public final class Logs {
    private Logs() {}

    public static LoggingEventBuilder about(Object subscriber, LoggingEventBuilder line) {
        return line.addKeyValue("subscriber", Text.printable(subscriber.toString()));
    }
}
