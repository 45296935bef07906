package org.imstier.policy.file;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.imstier.common.id.Apn;
import org.imstier.policy.operator.NumberRange;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.operator.Profile;
import org.imstier.policy.operator.Selector;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.reader.ReaderException;

/** The policy file that docs/reference/policy.md describes. */
public final class PolicyFile {
    /** The size of the largest file that is read. */
    public static final int MAX_OCTETS = 32 << 20;

    private static final List<String> SELECTORS = List.of("apns", "imsis", "msisdns");
    private static final List<String> IN_A_PROFILE = withProfileNames(
            Stream.concat(Stream.of("name"), SELECTORS.stream()).toList());

    private PolicyFile() {}

    /**
     * @param builtIn what applies where the file is silent
     * @throws PolicyFileException for the first fault
     */
    public static OperatorPolicy parse(String text, Profile builtIn) {
        Nodes kept = new Nodes();
        ProfileComposer composer = new ProfileComposer(text, profile -> amendment(profile, builtIn, kept));
        Node root = compose(composer, text);
        if (root == null) {
            return new OperatorPolicy(builtIn, List.of());
        }
        Setting.Section top = new Setting("", root).section(withProfileNames(List.of("profiles")));
        return new OperatorPolicy(ProfileReader.amend(builtIn, top), top.list("profiles", composer::amendmentOf));
    }

    private static OperatorPolicy.Amendment amendment(Setting profile, Profile builtIn, Nodes kept) {
        Setting.Section section = profile.section(IN_A_PROFILE);
        // An empty list would otherwise widen the profile to everyone.
        for (String name : SELECTORS) {
            Setting list = section.settings().get(name);
            if (list != null && list.items().isEmpty()) {
                throw list.wrong("it is empty");
            }
        }
        if (Collections.disjoint(section.settings().keySet(), SELECTORS)) {
            throw profile.wrong("a profile needs apns, imsis or msisdns");
        }
        Selector selector = new Selector(
                section.list("apns", apn -> apn.as(Apn::new)),
                section.list("imsis", range -> range.as(PolicyFile::imsis)),
                section.list("msisdns", range -> range.as(NumberRange::parse)));
        // No fault depends on what is amended, so reading it once here finds them all.
        ProfileReader.amend(builtIn, section);
        Object changes = kept.plain(ProfileReader.NAMES.stream()
                .flatMap(name -> Stream.ofNullable(section.settings().get(name))
                        .map(setting -> new NodeTuple(Nodes.of(name), setting.node())))
                .toList());
        return new OperatorPolicy.Amendment(
                selector,
                base -> ProfileReader.amend(
                        base, new Setting("profiles", Nodes.of(changes)).section(ProfileReader.NAMES)));
    }

    private static NumberRange imsis(String text) {
        NumberRange range = NumberRange.parse(text);
        checkArgument(
                range.isPrefix() || range.first().length() >= 14,
                "'%s' is too short for an IMSI; for all that begin so, end it with *",
                text);
        return range;
    }

    private static @Nullable Node compose(ProfileComposer composer, String text) {
        try {
            return composer.getSingleNode();
        } catch (MarkedYAMLException e) {
            throw new PolicyFileException(e.getProblemMark().getLine() + 1, "this is not valid YAML: " + describe(e));
        } catch (ReaderException e) {
            int at = Math.max(0, text.indexOf(e.getCodePoint()));
            throw new PolicyFileException(
                    (int) (text.substring(0, at) + ".").lines().count(),
                    String.format(Locale.ROOT, "YAML does not allow the character U+%04X", e.getCodePoint()));
        } catch (YAMLException e) {
            throw new PolicyFileException(1, String.valueOf(e.getMessage()));
        }
    }

    private static String describe(MarkedYAMLException fault) {
        return fault.getContext() == null || fault.getContextMark() == null
                ? fault.getProblem()
                : fault.getProblem() + ", " + fault.getContext() + " from line "
                        + (fault.getContextMark().getLine() + 1);
    }

    private static List<String> withProfileNames(List<String> own) {
        return Stream.concat(own.stream(), ProfileReader.NAMES.stream()).toList();
    }
}
