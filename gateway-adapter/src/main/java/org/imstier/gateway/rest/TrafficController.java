package org.imstier.gateway.rest;

import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.userplane.Meter;
import org.imstier.gateway.userplane.Meters;
import org.imstier.policy.media.Direction;
import org.imstier.service.http.Inputs;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** The REST routes for the counts of passed and dropped packets. Their JSON names are a contract. */
@RestController
record TrafficController(PdnConnections connections, Meters meters) {

    /** Both directions of one meter. */
    record Traffic(Meter.Reading uplink, Meter.Reading downlink) {
        static Traffic of(Meter meter) {
            return new Traffic(meter.read(Direction.UPLINK), meter.read(Direction.DOWNLINK));
        }
    }

    /** The traffic of one context. */
    record ContextTraffic(
            Nsapi nsapi,
            Apn apn,
            List<IpAddress> addresses,
            boolean common,
            Meter.Reading uplink,
            Meter.Reading downlink) {}

    /** The traffic of all of a UE's contexts. */
    record UeTraffic(Imsi imsi, List<ContextTraffic> contexts) {}

    @GetMapping("/api/v1/traffic")
    Traffic unclaimed() {
        return Traffic.of(meters.unclaimed());
    }

    @GetMapping("/api/v1/traffic/{imsi}")
    UeTraffic ofUe(@PathVariable String imsi) {
        Imsi ue = Inputs.required("the IMSI", imsi, Imsi::new);
        List<ContextTraffic> contexts = connections.of(ue).stream()
                .flatMap(connection -> connection.contexts().stream().map(context -> view(connection, context)))
                .toList();
        if (contexts.isEmpty()) {
            throw new ResponseStatusException(HttpStatus.NOT_FOUND, "IMSI " + ue + " has no context at this gateway");
        }
        return new UeTraffic(ue, contexts);
    }

    private ContextTraffic view(PdnConnection connection, PdpContext context) {
        Traffic traffic = Traffic.of(meters.of(context));
        return new ContextTraffic(
                context.nsapi(),
                connection.access().apn(),
                connection.access().addresses(),
                context.membership() != null,
                traffic.uplink(),
                traffic.downlink());
    }
}
