package org.imstier.token.groups;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.google.common.collect.ImmutableSet;
import java.io.InputStream;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import org.imstier.common.data.Text;
import org.imstier.common.id.PublicIdentity;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.token.TokenId;
import org.imstier.service.http.Inputs;
import org.imstier.service.http.Page;
import org.imstier.service.token.Group;
import org.imstier.service.token.Groups;
import org.imstier.token.tokens.Revoker;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Serves the groups. A change that takes members out is answered once their calls have lost their flows. */
@RestController
@RequestMapping("/api/v1/groups")
record GroupController(Groups groups, Revoker revoker) {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9._~-]{1,128}");

    private static final SecureRandom RANDOM = new SecureRandom();

    /** The body of a PUT, as in openapi.yaml. What a GET adds is ignored, so that a group can be put as it was got. */
    @JsonIgnoreProperties({"name", "id"})
    record Body(
            @Nullable String uri,
            @Nullable List<String> members,
            @Nullable Long ceilingBps) {}

    @GetMapping
    Page<Group> list(@RequestParam Map<String, String> query) {
        Page<String> names = Page.Request.of(query).select(groups.names().join(), name -> name);
        return new Page<>(groups.byNames(names.items()).join(), names.next());
    }

    @GetMapping("/{name}")
    Group read(@PathVariable String name) {
        return groups.byName(name)
                .join()
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.NOT_FOUND, "no group is named '" + Text.printable(name) + "'"));
    }

    @PutMapping("/{name}")
    Group put(@PathVariable String name, InputStream json) {
        if (!NAME.matcher(name).matches()) {
            throw Inputs.bad("a group's name has 1 to 128 letters, digits or ._~-");
        }
        Body body = Inputs.readBody(json, Body.class);
        PublicIdentity uri = Inputs.required("uri", body.uri(), GroupController::identity);
        List<String> listed = Inputs.required("members", body.members(), given -> given);
        List<PublicIdentity> members = ImmutableSet.copyOf(Inputs.each("members", listed, GroupController::identity))
                .asList();
        Long ceiling = Inputs.optional("ceilingBps", body.ceilingBps(), bps -> {
            checkArgument(bps > 0 && bps <= Bitrate.MAX, "it is 1 to %s", Bitrate.MAX);
            return bps;
        });
        AtomicBoolean existed = new AtomicBoolean();
        Group group = groups.put(name, old -> {
                    existed.set(old.isPresent());
                    TokenId id = old.map(Group::id).orElseGet(() -> TokenId.randomGroup(RANDOM));
                    return new Group(name, id, uri, members, ceiling);
                })
                .join();
        // Also when nobody seems to have left: this may repeat a request that failed after it had stored the group.
        if (existed.get()) {
            revoker.revoke(group.id(), true);
        }
        return group;
    }

    /** The group goes last, so that the repeat of a request which has failed still finds its token. */
    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable String name) {
        groups.byName(name).join().ifPresent(group -> {
            groups.put(name, old -> new Group(name, group.id(), group.uri(), List.of(), group.ceilingBps()))
                    .join();
            revoker.revoke(group.id(), false);
            groups.delete(name).join();
        });
    }

    private static PublicIdentity identity(String text) {
        return PublicIdentity.tryParse(text.strip())
                .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is not a sip: or tel: URI"));
    }
}
