package org.imstier.diameter.base;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;

/** The requests of each application. */
public enum Command {
    GQ_AA(Application.GQ, 265),
    GQ_SESSION_TERMINATION(Application.GQ, 275),
    GQ_RE_AUTH(Application.GQ, 258),
    GQ_ABORT_SESSION(Application.GQ, 274),
    RX_AA(Application.RX, 265),
    RX_SESSION_TERMINATION(Application.RX, 275),
    RX_RE_AUTH(Application.RX, 258),
    RX_ABORT_SESSION(Application.RX, 274),
    GX_CREDIT_CONTROL(Application.GX, 272),
    GX_RE_AUTH(Application.GX, 258);

    private final Application application;
    private final int code;

    Command(Application application, int code) {
        this.application = application;
        this.code = code;
    }

    static Command of(long applicationId, int code) {
        List<Command> known = Stream.of(values())
                .filter(command -> command.application.id() == applicationId)
                .toList();
        if (known.isEmpty()) {
            throw new DiameterException(
                    Result.APPLICATION_UNSUPPORTED, "application " + applicationId + " is not supported");
        }
        return Lists.find(known, command -> command.code == code)
                .orElseThrow(() ->
                        new DiameterException(Result.COMMAND_UNSUPPORTED, "command " + code + " is not supported"));
    }

    /** The other answers have no Auth-Application-Id, and a strict peer refuses one that does. */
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
        String request = switch (this) {
            case GQ_AA, RX_AA -> "AAR";
            case GQ_SESSION_TERMINATION, RX_SESSION_TERMINATION -> "STR";
            case GQ_ABORT_SESSION, RX_ABORT_SESSION -> "ASR";
            case GQ_RE_AUTH, RX_RE_AUTH, GX_RE_AUTH -> "RAR";
            case GX_CREDIT_CONTROL -> "CCR";
        };
        return application.name().charAt(0) + application.name().substring(1).toLowerCase(Locale.ROOT) + " " + request;
    }

    /** For a node that is sent a request which only another kind of node handles. */
    public DiameterException notHandledHere() {
        return new DiameterException(Result.COMMAND_UNSUPPORTED, this + " is not handled by this node");
    }
}
