package org.imstier.system.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.lab.sim.MobileStation.accepted;
import static org.imstier.system.support.Network.GREEDY;
import static org.imstier.system.support.Network.MEDIA;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.imstier.common.data.Octets;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.LabUe;
import org.imstier.store.redis.Redis;
import org.imstier.system.support.Api;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A group outlives the revocation of its token, so that a deletion which fails halfway can be repeated. */
@ExtendWith(Lab.class)
class GroupDeletionIT {
    private static final int BUCKETS = 64;

    @RegisterExtension
    final Network network = new Network();

    private final Api api = new Api();

    @Test
    void theRepeatOfAFailedDeletionStillRevokesTheGroupsToken() {
        LabUe server = network.registered();
        LabUe alice = network.registered();
        String group = "/groups/" + server.station().name();
        String definition = "{'uri': '%s', 'members': ['%s']}"
                .formatted(server.phone().identity(), alice.phone().identity());
        api.call("PUT", group, definition).ok();
        Octets token = alice.call(server, 5000).caller().token();
        accepted(alice.station().join(MEDIA, alice.address(), GREEDY, new TokenParameter(token, Audio.FLOWS)));

        assertThat(deleteWhileNoRevocationCanBeStored(group).status()).isGreaterThanOrEqualTo(500);
        api.call("DELETE", group, null).ok();

        assertThat(alice.station().expectDelete().nsapi()).isEqualTo(MEDIA);
        alice.phone().expectRequest("BYE");
        assertThat(api.call("GET", group, null).status()).isEqualTo(404);
    }

    /** Redis refuses to write a hash where there is a string. */
    private Api.Reply deleteWhileNoRevocationCanBeStored(String group) {
        Map<String, String> obstacles = IntStream.range(0, BUCKETS)
                .mapToObj(bucket -> "tier:{revocations:" + bucket + "}:records")
                .collect(Collectors.toMap(key -> key, key -> "not a hash"));
        try (Redis redis = new Redis(Lab.redisUri())) {
            redis.call(commands -> commands.mset(obstacles)).join();
            try {
                return api.call("DELETE", group, null);
            } finally {
                redis.call(commands -> commands.del(obstacles.keySet().toArray(String[]::new)))
                        .join();
            }
        }
    }
}
