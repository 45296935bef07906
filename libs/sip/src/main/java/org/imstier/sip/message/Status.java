package org.imstier.sip.message;

/** The status codes that we send or act on. */
public enum Status {
    TRYING(100, "Trying"),
    RINGING(180, "Ringing"),
    EARLY_DIALOG_TERMINATED(199, "Early Dialog Terminated"),
    OK(200, "OK"),
    BAD_REQUEST(400, "Bad Request"),
    UNAUTHORIZED(401, "Unauthorized"),
    FORBIDDEN(403, "Forbidden"),
    NOT_FOUND(404, "Not Found"),
    REQUEST_TIMEOUT(408, "Request Timeout"),
    UNSUPPORTED_MEDIA_TYPE(415, "Unsupported Media Type"),
    BAD_EXTENSION(420, "Bad Extension"),
    TEMPORARILY_UNAVAILABLE(480, "Temporarily Unavailable"),
    DOES_NOT_EXIST(481, "Call/Transaction Does Not Exist"),
    LOOP_DETECTED(482, "Loop Detected"),
    TOO_MANY_HOPS(483, "Too Many Hops"),
    REQUEST_TERMINATED(487, "Request Terminated"),
    NOT_ACCEPTABLE_HERE(488, "Not Acceptable Here"),
    BAD_EVENT(489, "Bad Event"),
    SECURITY_AGREEMENT_REQUIRED(494, "Security Agreement Required"),
    SERVER_INTERNAL_ERROR(500, "Server Internal Error"),
    SERVICE_UNAVAILABLE(503, "Service Unavailable"),
    VERSION_NOT_SUPPORTED(505, "Version Not Supported"),
    MESSAGE_TOO_LARGE(513, "Message Too Large");

    private final int code;
    private final String phrase;

    Status(int code, String phrase) {
        this.code = code;
        this.phrase = phrase;
    }

    public int code() {
        return code;
    }

    String phrase() {
        return phrase;
    }
}
