package org.imstier.diameter.base;

import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;

/** The requests of each application. */
public enum Command {
    GQ_AA(Application.GQ, 265),
    GQ_SESSION_TERMINATION(Application.GQ, 275),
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

    public Application application() {
        return application;
    }

    public int code() {
        return code;
    }

    /** For a node that is sent a request which only another kind of node handles. */
    public DiameterException notHandledHere() {
        return new DiameterException(Result.COMMAND_UNSUPPORTED, this + " is not handled by this node");
    }
}
