package org.imstier.policy.file;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.imstier.common.data.Lists;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * Makes YAML nodes that have no place in a file. One instance gives the same node for the same content, so what a
 * hundred thousand profiles have in common is kept once.
 */
final class Nodes {
    private final Map<String, Node> scalars = new HashMap<>();

    // Nodes are equal only to themselves, so these keys compare children that have been shared already.
    private final Map<List<Node>, Node> sequences = new HashMap<>();
    private final Map<List<Node>, Node> mappings = new HashMap<>();

    /** @param value maps, lists and single values. An entry of a map whose value is null counts as absent */
    static Node of(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            return mapping(map.entrySet().stream()
                    .filter(entry -> entry.getValue() != null)
                    .map(entry -> new NodeTuple(of(entry.getKey()), of(entry.getValue())))
                    .toList());
        }
        if (value instanceof List<?> list) {
            return sequence(list.stream().map(Nodes::of).toList());
        }
        return value == null ? scalar(Tag.NULL, "") : scalar(Tag.STR, value.toString());
    }

    /** @param node one that has been read without a fault, and so does not contain itself */
    Node shared(Node node) {
        if (node instanceof MappingNode mapping) {
            return shared(mapping.getValue());
        }
        if (node instanceof SequenceNode sequence) {
            return sequences.computeIfAbsent(Lists.map(sequence.getValue(), this::shared), Nodes::sequence);
        }
        return node.getTag().equals(Tag.NULL)
                ? of(null)
                : scalars.computeIfAbsent(((ScalarNode) node).getValue(), Nodes::of);
    }

    Node shared(List<NodeTuple> entries) {
        List<NodeTuple> copies =
                Lists.map(entries, entry -> new NodeTuple(shared(entry.getKeyNode()), shared(entry.getValueNode())));
        return mappings.computeIfAbsent(
                Lists.flatMap(copies, entry -> List.of(entry.getKeyNode(), entry.getValueNode())),
                unused -> mapping(copies));
    }

    private static Node mapping(List<NodeTuple> entries) {
        return new MappingNode(Tag.MAP, entries, DumperOptions.FlowStyle.AUTO);
    }

    private static Node sequence(List<Node> items) {
        return new SequenceNode(Tag.SEQ, items, DumperOptions.FlowStyle.AUTO);
    }

    private static Node scalar(Tag tag, String text) {
        return new ScalarNode(tag, text, null, null, DumperOptions.ScalarStyle.PLAIN);
    }
}
