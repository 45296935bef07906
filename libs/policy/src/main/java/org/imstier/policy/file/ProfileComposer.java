package org.imstier.policy.file;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.function.Function;
import org.imstier.policy.operator.OperatorPolicy;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.comments.CommentLine;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * Builds the nodes of a policy file, and reads each profile as soon as it is complete. The nodes of all profiles
 * together would take some fifty times the file's size. Only nodes are built, so no tag can construct anything.
 */
final class ProfileComposer extends Composer {
    /** With {@link PolicyFile#MAX_OCTETS}, this keeps a policy and its successor within a heap of 512 MiB. */
    private static final int MAX_NUMBERS = 250_000;

    private final Function<Setting, OperatorPolicy.Amendment> reader;
    private int depth;
    private boolean inProfiles;
    private boolean inNumbers;
    private int numbers;

    /** Stands in the tree for a profile that has been read. */
    private static final class ReadProfile extends ScalarNode {
        private final OperatorPolicy.Amendment amendment;

        ReadProfile(OperatorPolicy.Amendment amendment) {
            super(Tag.STR, "", null, null, DumperOptions.ScalarStyle.PLAIN);
            this.amendment = amendment;
        }
    }

    /** Every value is read as the text that was typed, so only what is null and what merges need recognizing. */
    private static final class TextResolver extends Resolver {
        @Override
        protected void addImplicitResolvers() {
            addImplicitResolver(Tag.MERGE, MERGE, "<", 2);
            addImplicitResolver(Tag.NULL, NULL, "~nN\0", 4);
            addImplicitResolver(Tag.NULL, EMPTY, null, 0);
        }
    }

    ProfileComposer(String text, Function<Setting, OperatorPolicy.Amendment> reader) {
        super(new ParserImpl(new StreamReader(text), options()), new TextResolver(), options());
        this.reader = reader;
    }

    /** @param item one of the list under {@code profiles} */
    OperatorPolicy.Amendment amendmentOf(Setting item) {
        return item.node() instanceof ReadProfile read ? read.amendment : reader.apply(item);
    }

    @Override
    protected Node composeKeyNode(MappingNode parent) {
        inNumbers = false;
        Node key = super.composeKeyNode(parent);
        String name = key instanceof ScalarNode scalar ? Ascii.toLowerCase(scalar.getValue()) : "";
        inProfiles = depth == 1 ? name.equals("profiles") : inProfiles;
        inNumbers = name.equals("imsis") || name.equals("msisdns");
        return key;
    }

    @Override
    protected Node composeScalarNode(@Nullable String anchor, List<CommentLine> comments) {
        Node scalar = super.composeScalarNode(anchor, comments);
        if (inNumbers && ++numbers > MAX_NUMBERS) {
            throw new Setting("profiles", scalar).wrong("a file has at most " + MAX_NUMBERS + " numbers and ranges");
        }
        return scalar;
    }

    @Override
    protected Node composeMappingNode(@Nullable String anchor) {
        depth++;
        Node mapping = super.composeMappingNode(anchor);
        depth--;
        return depth == 1 && inProfiles ? new ReadProfile(reader.apply(new Setting("profiles", mapping))) : mapping;
    }

    private static LoaderOptions options() {
        LoaderOptions options = new LoaderOptions();
        options.setMergeOnCompose(true);
        options.setCodePointLimit(PolicyFile.MAX_OCTETS);
        // Each subscriber's profile may refer to one list of rules.
        options.setMaxAliasesForCollections(Integer.MAX_VALUE);
        return options;
    }
}
