package org.imstier.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.output.ValueOutput;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.CommandType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.ToIntFunction;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.data.Octets;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;
import org.msgpack.core.MessagePacker;
import org.msgpack.core.MessageUnpacker;

/**
 * Several sequences of operations as one call of operations.lua. Both ways they travel as one MessagePack value, which
 * Redis reads and writes in C: an argument of the protocol's own costs more than most operations do.
 */
final class ScriptCall {
    private static final MessagePack.PackerConfig PACKING = new MessagePack.PackerConfig().withBufferSize(2_048);

    private static final int BEFORE_ARGUMENTS = 5;

    private final List<String> keys = new ArrayList<>();
    private final Map<List<String>, Integer> firstKeys = new HashMap<>();
    private final byte[] packed;

    /** @param numbering gives a module's number in the script */
    ScriptCall(List<List<Operation>> sequences, ToIntFunction<Script> numbering) {
        try (MessageBufferPacker out = PACKING.newBufferPacker()) {
            out.packArrayHeader(lengthOf(sequences));
            for (List<Operation> sequence : sequences) {
                out.packInt(sequence.size());
                for (Operation operation : sequence) {
                    pack(operation, numbering.applyAsInt(operation.module()), out);
                }
            }
            packed = out.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** @return what {@link #complete} reads */
    CompletionStage<byte[]> send(RedisClusterAsyncCommands<String, String> commands, Script script) {
        return send(commands, CommandType.EVALSHA, script.sha1())
                .exceptionallyCompose(failure -> Futures.cause(failure) instanceof RedisNoScriptException
                        ? send(commands, CommandType.EVAL, script.source())
                        : failedFuture(failure));
    }

    /** Completes the future of each sequence with its reply, or with an {@link UnavailableException}. */
    static void complete(List<CompletableFuture<Reply>> futures, byte[] replies) {
        try (MessageUnpacker in = MessagePack.newDefaultUnpacker(replies)) {
            in.unpackArrayHeader();
            for (CompletableFuture<Reply> future : futures) {
                int position = in.unpackInt();
                if (position < 0) {
                    future.completeExceptionally(new UnavailableException("Redis: " + in.unpackString()));
                } else {
                    future.complete(new Reply(position, unpackValues(in)));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A command carries its own codec, so the connection's types do not bind it. */
    @SuppressWarnings("unchecked")
    private CompletionStage<byte[]> send(
            RedisClusterAsyncCommands<String, String> commands, CommandType type, String script) {
        CommandArgs<byte[], byte[]> arguments = new CommandArgs<>(ByteArrayCodec.INSTANCE)
                .add(script.getBytes(UTF_8))
                .add(keys.size());
        // A cluster's client routes by the first key. The others are cheaper to send as plain octets.
        arguments.addKey(keys.get(0).getBytes(UTF_8));
        for (String key : keys.subList(1, keys.size())) {
            arguments.add(key.getBytes(UTF_8));
        }
        var binary = (RedisClusterAsyncCommands<byte[], byte[]>) (RedisClusterAsyncCommands<?, ?>) commands;
        return binary.dispatch(type, new ValueOutput<>(ByteArrayCodec.INSTANCE), arguments.add(packed));
    }

    private void pack(Operation operation, int module, MessagePacker out) throws IOException {
        Integer known = firstKeys.putIfAbsent(operation.keys(), keys.size() + 1);
        int first = known == null ? keys.size() + 1 : known;
        if (known == null) {
            keys.addAll(operation.keys());
        }
        out.packInt(module)
                .packString(operation.function())
                .packInt(first)
                .packInt(first + operation.keys().size() - 1)
                .packInt(operation.arguments().size());
        for (Object argument : operation.arguments()) {
            pack(argument, out);
        }
    }

    private static int lengthOf(List<List<Operation>> sequences) {
        int length = sequences.size();
        for (List<Operation> sequence : sequences) {
            for (Operation operation : sequence) {
                length += BEFORE_ARGUMENTS + operation.arguments().size();
            }
        }
        return length;
    }

    private static void pack(Object value, MessagePacker out) throws IOException {
        if (value instanceof String text) {
            out.packString(text);
        } else if (value instanceof Octets octets) {
            // Redis's MessagePack has no binary type, and its strings take any octets.
            out.packRawStringHeader(octets.length()).writePayload(octets.toByteArray());
        } else if (value instanceof Number number) {
            out.packLong(number.longValue());
        } else if (value instanceof Boolean flag) {
            out.packBoolean(flag);
        } else if (value instanceof List<?> list) {
            out.packArrayHeader(list.size());
            for (Object element : list) {
                pack(element, out);
            }
        } else if (value instanceof Map<?, ?> map) {
            out.packMapHeader(map.size());
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                pack(entry.getKey(), out);
                pack(entry.getValue(), out);
            }
        } else {
            throw new IllegalArgumentException(
                    "a script cannot take a " + value.getClass().getName());
        }
    }

    private static List<Octets> unpackValues(MessageUnpacker in) throws IOException {
        Octets[] values = new Octets[in.unpackArrayHeader()];
        for (int i = 0; i < values.length; i++) {
            values[i] = Octets.owning(in.readPayload(in.unpackRawStringHeader()));
        }
        return List.of(values);
    }
}
