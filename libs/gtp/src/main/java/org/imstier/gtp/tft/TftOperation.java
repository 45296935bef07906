package org.imstier.gtp.tft;

import java.util.stream.Stream;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;

/** What a TFT asks to be done with the context's existing one. */
public enum TftOperation {
    IGNORE(0),
    CREATE_NEW_TFT(1),
    DELETE_EXISTING_TFT(2),
    ADD_PACKET_FILTERS(3),
    REPLACE_PACKET_FILTERS(4),
    DELETE_PACKET_FILTERS(5),
    NO_TFT_OPERATION(6);

    private final int code;

    TftOperation(int code) {
        this.code = code;
    }

    static TftOperation of(int code) {
        return Stream.of(values())
                .filter(operation -> operation.code == code)
                .findFirst()
                .orElseThrow(() -> new GtpException(
                        Cause.SYNTACTIC_ERROR_IN_TFT_OPERATION, "TFT operation " + code + " is reserved"));
    }

    int code() {
        return code;
    }

    boolean listsFilters() {
        return this == CREATE_NEW_TFT || this == ADD_PACKET_FILTERS || this == REPLACE_PACKET_FILTERS;
    }
}
