package org.imstier.common.monitor;

import org.imstier.common.data.Text;

/** Puts the subscriber on a log line, where a structured format makes it a field. */
public final class Logs {
    private Logs() {}

    public static org.slf4j.spi.LoggingEventBuilder about(Object subscriber, org.slf4j.spi.LoggingEventBuilder line) {
        return line.addKeyValue("subscriber", Text.printable(subscriber.toString()));
    }
}
