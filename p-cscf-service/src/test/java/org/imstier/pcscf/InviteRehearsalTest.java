package org.imstier.pcscf;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.junit.jupiter.api.Test;

class InviteRehearsalTest {
    @Test
    void itGetsAsFarAsTheAar() {
        DiameterIdentity name = new DiameterIdentity("ims.test");

        List<Octets> sent = new InviteRehearsal(new AfRoute(AfInterface.GQ, new Origin(name, name), name)).run();

        assertThat(sent.get(1).toUtf8()).startsWith("SIP/2.0 200");
        assertThat(AaRequest.read(DiameterMessage.decode(sent.get(2))).service().components())
                .hasSize(1);
    }
}
