package org.imstier.pcscf;

import java.time.Duration;
import java.util.List;
import org.imstier.common.net.IpAddress;
import org.imstier.pcscf.call.EarlyMedia;
import org.imstier.service.Settings;
import org.imstier.sip.message.SipPeer;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * @param address where SIP is served, on UDP and TCP, and the address that goes into Via, Path and Record-Route
 * @param core where REGISTER is sent
 * @param trusted the core's other nodes that send requests here, such as an S-CSCF behind an I-CSCF
 * @param earlyMedia the gates that may open before a call is answered
 * @param maxCallDuration how long a call keeps its authorization without a BYE or a re-INVITE
 */
@ConfigurationProperties(prefix = "tier.p-cscf", ignoreUnknownFields = false)
record PCscfSettings(
        @DefaultValue("127.0.0.1") IpAddress address,
        @DefaultValue("5060") int port,
        SipPeer core,
        @DefaultValue List<SipPeer> trusted,
        @DefaultValue("downlink") EarlyMedia earlyMedia,
        @DefaultValue("12h") Duration maxCallDuration) {
    PCscfSettings {
        Settings.require(core, "tier.p-cscf.core");
        Settings.requirePositive(maxCallDuration, "tier.p-cscf.max-call-duration");
    }
}
