package org.imstier.policy.sdp;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.imstier.common.net.IpAddress;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.ServiceInformation;
import org.jspecify.annotations.Nullable;

/**
 * An SDP offer and its answer (RFC 3264), as they were written.
 *
 * @param answer null while it is awaited
 */
public record Exchange(
        Party offerer, String offer, @Nullable String answer) {

    /** The numbers of the m= lines on which media flows both ways. */
    public List<Integer> twoWayLines() {
        List<Integer> numbers = new ArrayList<>();
        for (MediaLine line : lines()) {
            if (line.isTwoWay()) {
                numbers.add(line.number());
            }
        }
        return List.copyOf(numbers);
    }

    /**
     * @param ue the UE's address, for SDP that gives a name in its place
     * @param everTwoWay the lines that keep their rate in both directions even while they are held
     * @param permitted the most that a gate may be opened
     * @param defaults null to leave the rate of media without {@code b=AS} to the PDF
     */
    public ServiceInformation toServiceInformation(
            IpAddress ue, Collection<Integer> everTwoWay, FlowStatus permitted, @Nullable DefaultRates defaults) {
        return toServiceInformation(ue, everTwoWay, List.of(permitted), defaults);
    }

    /** @param permitted for each m= line; the last holds for all further ones too */
    public ServiceInformation toServiceInformation(
            IpAddress ue, Collection<Integer> everTwoWay, List<FlowStatus> permitted, @Nullable DefaultRates defaults) {
        List<MediaLine> lines = lines();
        List<MediaComponent> components = new ArrayList<>();
        for (MediaLine line : lines) {
            FlowStatus gate = permitted.get(Math.min(line.number(), permitted.size()) - 1);
            components.add(line.toComponent(ue, everTwoWay.contains(line.number()), gate, defaults));
        }
        return new ServiceInformation(Bundles.folded(lines, components));
    }

    private List<MediaLine> lines() {
        List<MediaDescription> offered = SessionDescription.parse(offer).media();
        List<MediaDescription> answered =
                answer == null ? List.of() : SessionDescription.parse(answer).media();
        List<MediaLine> lines = new ArrayList<>();
        for (int i = 0; i < offered.size(); i++) {
            MediaDescription reply = i < answered.size() ? answered.get(i) : null;
            // An answer should repeat every line; one that it leaves out is taken as declined.
            boolean bundled = reply != null && reply.negotiation().bundledWith() != null;
            boolean declined = !bundled
                    && (offered.get(i).port() == 0 || (answer != null && (reply == null || reply.port() == 0)));
            lines.add(new MediaLine(i + 1, offerer, offered.get(i), reply, declined));
        }
        return lines;
    }
}
