package org.imstier.gtp.codec;

import com.google.common.base.Splitter;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The messages that we send or understand (TS 29.060 table 1). */
public enum MessageType {
    ECHO_REQUEST(1),
    ECHO_RESPONSE(2),
    VERSION_NOT_SUPPORTED(3),
    CREATE_PDP_CONTEXT_REQUEST(16),
    CREATE_PDP_CONTEXT_RESPONSE(17),
    UPDATE_PDP_CONTEXT_REQUEST(18),
    UPDATE_PDP_CONTEXT_RESPONSE(19),
    DELETE_PDP_CONTEXT_REQUEST(20),
    DELETE_PDP_CONTEXT_RESPONSE(21),
    INITIATE_PDP_CONTEXT_ACTIVATION_REQUEST(22),
    INITIATE_PDP_CONTEXT_ACTIVATION_RESPONSE(23),
    ERROR_INDICATION(26),
    PDU_NOTIFICATION_REQUEST(27),
    PDU_NOTIFICATION_RESPONSE(28),
    PDU_NOTIFICATION_REJECT_REQUEST(29),
    PDU_NOTIFICATION_REJECT_RESPONSE(30),
    SUPPORTED_EXTENSION_HEADERS_NOTIFICATION(31),
    G_PDU(255);

    private static final Map<Integer, MessageType> BY_CODE =
            Stream.of(values()).collect(Collectors.toUnmodifiableMap(MessageType::code, type -> type));

    private final int code;
    private final String title;

    MessageType(int code) {
        this.title = Splitter.on('_')
                .splitToStream(name())
                .map(word -> word.startsWith("PD")
                        ? word
                        : word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" "));
        this.code = code;
    }

    public static Optional<MessageType> of(int code) {
        return Optional.ofNullable(BY_CODE.get(code));
    }

    public int code() {
        return code;
    }

    /** The message's name as TS 29.060 writes it. */
    public String title() {
        return title;
    }

    /** The type that answers this one; empty unless this is a request. */
    public Optional<MessageType> response() {
        return switch (this) {
            case ECHO_REQUEST,
                    CREATE_PDP_CONTEXT_REQUEST,
                    UPDATE_PDP_CONTEXT_REQUEST,
                    DELETE_PDP_CONTEXT_REQUEST,
                    INITIATE_PDP_CONTEXT_ACTIVATION_REQUEST,
                    PDU_NOTIFICATION_REQUEST,
                    PDU_NOTIFICATION_REJECT_REQUEST -> of(code + 1);
            default -> Optional.empty();
        };
    }
}
