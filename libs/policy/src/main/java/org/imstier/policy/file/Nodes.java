package org.imstier.policy.file;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * Converts between YAML nodes and plain maps, lists and strings, which take a fraction of the memory. One instance
 * gives the same object for content that recurs, so what a hundred thousand profiles have in common is kept once.
 */
final class Nodes {
    private static final int MAX_RECENT = 10_000;

    private final Map<Object, Object> recent = new HashMap<>();

    /** Builds nodes that have no line numbers. An entry of a map whose value is null counts as absent. */
    static Node of(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            List<NodeTuple> entries = map.entrySet().stream()
                    .filter(entry -> entry.getValue() != null)
                    .map(entry -> new NodeTuple(of(entry.getKey()), of(entry.getValue())))
                    .toList();
            return new MappingNode(Tag.MAP, entries, DumperOptions.FlowStyle.AUTO);
        }
        if (value instanceof List<?> list) {
            return new SequenceNode(Tag.SEQ, list.stream().map(Nodes::of).toList(), DumperOptions.FlowStyle.AUTO);
        }
        return new ScalarNode(
                value == null ? Tag.NULL : Tag.STR,
                Objects.toString(value, ""),
                null,
                null,
                DumperOptions.ScalarStyle.PLAIN);
    }

    /** @param entries they have been read without a fault, so their keys are text and none contains itself */
    Object plain(List<NodeTuple> entries) {
        Map<Object, Object> map = new HashMap<>();
        for (NodeTuple entry : entries) {
            if (!entry.getValueNode().getTag().equals(Tag.NULL)) {
                map.put(plain(entry.getKeyNode()), plain(entry.getValueNode()));
            }
        }
        return shared(Map.copyOf(map));
    }

    private Object plain(Node node) {
        if (node instanceof MappingNode mapping) {
            return plain(mapping.getValue());
        }
        return shared(
                node instanceof SequenceNode sequence
                        ? sequence.getValue().stream().map(this::plain).toList()
                        : ((ScalarNode) node).getValue());
    }

    private Object shared(Object value) {
        if (recent.size() == MAX_RECENT) {
            recent.clear();
        }
        return recent.computeIfAbsent(value, Function.identity());
    }
}
