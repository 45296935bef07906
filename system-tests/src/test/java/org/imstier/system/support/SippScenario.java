package org.imstier.system.support;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.sip.message.Nonces;
import org.imstier.sip.transport.TransportAddress;

/** Writes the XML of a SIPp scenario. SIPp itself keeps the route set, the remote target and the peer's tag. */
final class SippScenario {
    /**
     * The lines of a request that its response repeats. SIPp's own keywords have only those of the very last message.
     */
    private static final List<String> REPEATED = List.of("Via", "From", "To", "CSeq", "Record-Route");

    private final String identity;
    private final String via;
    private final String contact;
    private final String tag = "t" + Nonces.next();
    private final StringBuilder steps = new StringBuilder();
    private final List<String> variables = new ArrayList<>();
    /** For each method, the number of the last request received. */
    private final Map<String, Integer> received = new HashMap<>();

    private int requests;
    /** The number of the received request that began the call, if one did. */
    private int beginning;

    private int sequence;
    private int inviteSequence;
    /** The start of the last INVITE, without its method, for its CANCEL or the ACK of its failure. */
    private String inviteHead;

    private String toLine;
    private boolean mayGetTrying;
    private boolean inDialog;

    SippScenario(String user, TransportAddress local) {
        String hostPort = local.address().toUriHost() + ":" + local.port();
        this.identity = "<sip:" + user + "@ims.test>";
        this.via = "Via: SIP/2.0/" + local.transport() + " " + escaped(hostPort) + ";branch=z9hG4bK" + tag;
        this.contact = "Contact: <sip:" + user + "@" + escaped(hostPort) + ";transport="
                + local.transport().parameter() + ">";
    }

    void register(int seconds) {
        String label = "registered" + sequence;
        for (String credentials : List.of("", "[authentication username=lab password=lab]\n")) {
            send(
                    "REGISTER sip:ims.test SIP/2.0\n" + via + ++sequence + "\nFrom: " + identity + ";tag=" + tag
                            + "\nTo: " + identity + "\nCSeq: " + sequence + " REGISTER\n" + credentials + "Expires: "
                            + seconds,
                    null);
            steps.append(
                    credentials.isEmpty()
                            ? "<recv response='200' optional='true' next='" + label
                                    + "'/><recv response='401' auth='true'/>\n"
                            : "<recv response='200'/>\n");
        }
        steps.append("<label id='").append(label).append("'/><nop/>\n");
    }

    void initialRequest(String method, String callee, String sdp, String... headers) {
        String uri = "sip:" + callee + "@ims.test";
        toLine = "To: <" + uri + ">[peer_tag_param]";
        request(method, uri, "To: <" + uri + ">", sdp, headers);
    }

    void requestInDialog(String method, String sdp, String... headers) {
        request(method, "[next_url]", toLine + "\n[routes]", sdp, headers);
    }

    void sibling(String method) {
        String head = method.equals("ACK") ? inviteHead.replaceFirst("(?m)^To: .*", "[last_To:]") : inviteHead;
        send(method + head + "\nCSeq: " + inviteSequence + " " + method, null);
    }

    void expectRequest(String method) {
        int number = ++requests;
        received.put(method, number);
        StringBuilder actions = new StringBuilder();
        for (String name : REPEATED) {
            String line = name + ": [[:print:]]*";
            actions.append(capture("[[:cntrl:]](" + line + "([[:cntrl:]]+" + line + ")*)", name + number));
        }
        boolean first = toLine == null && !method.equals("ACK");
        if (first) {
            beginning = number;
            actions.append(capture("[[:cntrl:]]From: ([[:print:]]*)", "caller"));
            toLine = "To: [$caller]";
        }
        receive("request='" + method + "' rrs='" + first + "'", "<action>" + actions + "</action>");
    }

    void expectCue(String method) {
        receive("request='" + method + "'", "");
    }

    void expectResponse(int status) {
        boolean makesDialog = !inDialog && requests == 0 && status < 300;
        mayGetTrying &= status != 100;
        receive("response='" + status + "' rrs='" + makesDialog + "'", "");
        mayGetTrying = false;
    }

    void response(String method, int status, String sdp, String... headers) {
        int number = received.get(method);
        boolean needsTag = number == beginning || method.equals("CANCEL");
        String recorded = number == beginning && method.equals("INVITE") ? "\n[$Record-Route" + number + "]" : "";
        if (number == beginning && status >= 300) {
            toLine = null;
        }
        send(
                "SIP/2.0 " + status + " Test\n[$Via" + number + "]\n[$From" + number + "]\n[$To" + number + "]"
                        + (needsTag ? ";tag=" + tag : "") + "\n[$CSeq" + number + "]" + recorded,
                sdp,
                headers);
    }

    void log(String line) {
        steps.append("<nop><action><log message='").append(line).append("'/></action></nop>\n");
    }

    String toXml() {
        String references = variables.isEmpty() ? "" : "<Reference variables='" + String.join(",", variables) + "'/>\n";
        return ("<?xml version='1.0'?>\n<scenario name='test'>\n" + steps + references + "</scenario>\n")
                .replace('\'', '"');
    }

    private void request(String method, String uri, String toAndRoutes, String sdp, String... headers) {
        boolean ack = method.equals("ACK");
        int number = ack ? inviteSequence : ++sequence;
        String head = " " + uri + " SIP/2.0\n" + via + number + (ack ? "ack" : "") + "\nFrom: " + identity + ";tag="
                + tag + "\n" + toAndRoutes;
        if (method.equals("INVITE")) {
            inviteHead = head;
            inviteSequence = number;
            mayGetTrying = true;
        }
        inDialog |= ack;
        send(method + head + "\nCSeq: " + number + " " + method, sdp, headers);
    }

    private void send(String head, String sdp, String... headers) {
        Stream<String> last = Stream.of(
                "Call-ID: [call_id]",
                contact,
                sdp == null
                        ? "Content-Length: 0\n"
                        : "Content-Type: " + (sdp.startsWith("--b") ? "multipart/mixed;boundary=b" : "application/sdp")
                                + "\nContent-Length: [len]\n\n" + sdp.replace("\r", ""));
        steps.append("<send><![CDATA[\n")
                .append(head)
                .append('\n')
                .append(Stream.concat(Stream.of(headers), last).collect(Collectors.joining("\n")))
                .append("\n]]></send>\n");
    }

    private void receive(String attributes, String actions) {
        steps.append(mayGetTrying ? "<recv response='100' optional='true'/>" : "")
                .append("<recv ")
                .append(attributes)
                .append('>')
                .append(actions)
                .append("</recv>\n");
    }

    private String capture(String pattern, String variable) {
        variables.addAll(List.of("whole", variable));
        return "<ereg regexp='" + pattern + "' search_in='msg' assign_to='whole," + variable + "'/>";
    }

    /** SIPp would take the brackets of an IPv6 address for a keyword. */
    private static String escaped(String text) {
        return text.replace("[", "\\x5B").replace("]", "\\x5D");
    }
}
