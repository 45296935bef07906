package org.imstier.diameter.base;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The requests of each application. */
public enum Command {
    GQ_AA(Application.GQ, 265, "Gq AAR"),
    GQ_SESSION_TERMINATION(Application.GQ, 275, "Gq STR"),
    GQ_RE_AUTH(Application.GQ, 258, "Gq RAR"),
    GQ_ABORT_SESSION(Application.GQ, 274, "Gq ASR"),
    RX_AA(Application.RX, 265, "Rx AAR"),
    RX_SESSION_TERMINATION(Application.RX, 275, "Rx STR"),
    RX_RE_AUTH(Application.RX, 258, "Rx RAR"),
    RX_ABORT_SESSION(Application.RX, 274, "Rx ASR"),
    GX_CREDIT_CONTROL(Application.GX, 272, "Gx CCR"),
    GX_RE_AUTH(Application.GX, 258, "Gx RAR");

    private static final Command[] ALL = values();

    private final Application application;
    private final int code;
    private final String abbreviation;

    Command(Application application, int code, String abbreviation) {
        this.abbreviation = abbreviation;
        this.application = application;
        this.code = code;
    }

    static Command of(long applicationId, int code) {
        Command command = find(applicationId, code);
        if (command != null) {
            return command;
        }
        throw Stream.of(ALL).anyMatch(known -> known.application.id() == applicationId)
                ? new DiameterException(Result.COMMAND_UNSUPPORTED, "command " + code + " is not supported")
                : new DiameterException(
                        Result.APPLICATION_UNSUPPORTED, "application " + applicationId + " is not supported");
    }

    private static @Nullable Command find(long applicationId, int code) {
        for (Command command : ALL) {
            if (command.code == code && command.application.id() == applicationId) {
                return command;
            }
        }
        return null;
    }

    /** The request's short name, or "other" for one that is not supported. */
    public static String abbreviationOf(Header header) {
        Command command = find(header.applicationId(), header.commandCode());
        return command == null ? "other" : command.abbreviation;
    }

    /** Whether a request goes from the policy server to its client. False if it is not supported. */
    public static boolean isSentByServer(Header header) {
        Command command = find(header.applicationId(), header.commandCode());
        return command != null && command.isSentByServer();
    }

    /** Whether the answer has Auth-Application-Id. A strict peer refuses it in any but AAA and CCA. */
    static boolean repeatsApplicationId(int code) {
        return code == GQ_AA.code || code == GX_CREDIT_CONTROL.code;
    }

    public Application application() {
        return application;
    }

    public int code() {
        return code;
    }

    /** Whether it goes from the policy server to its client: Re-Auth and Abort-Session. */
    public boolean isSentByServer() {
        return code == GQ_RE_AUTH.code || code == GQ_ABORT_SESSION.code;
    }

    /** Such as "Rx AAR". */
    public String abbreviation() {
        return abbreviation;
    }

    /** The refusal for a request that only another kind of node handles. */
    public DiameterException notHandledHere() {
        return new DiameterException(Result.COMMAND_UNSUPPORTED, this + " is not handled by this node");
    }
}
