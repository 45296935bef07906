package org.imstier.store.packed;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.imstier.common.data.Octets;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;
import org.msgpack.core.MessageUnpacker;
import tools.jackson.databind.json.JsonMapper;

/**
 * Stored format 2: the MessagePack array {@code [2, DIGEST, RECORD]}. The digest is 64 bits of the packed record, at a
 * fixed place, so a compare-and-set sends and compares only the head.
 *
 * <p>Components and enum constants are stored by their positions. A release may add them at the end, and may rename
 * them. It may not remove or reorder any.
 */
public final class PackedFormat<T> {
    /** The length of what comes before the record. */
    public static final int HEAD = 11;

    /** An array of three, the number 2, and the mark of a 64-bit integer. */
    private static final byte[] START = {(byte) 0x93, 2, MessagePack.Code.INT64};

    private static final MessagePack.PackerConfig PACKING = new MessagePack.PackerConfig().withBufferSize(1_024);

    private final Class<T> type;
    private final Packing<Object> packing;

    /** @param type a record. Any other type, such as a JSON tree, can only read, and gets records as arrays */
    public PackedFormat(Class<T> type) {
        this.type = type;
        this.packing = Packings.of(type);
    }

    /** Whether stored octets are in MessagePack, and so not in format 1. */
    public static boolean isPacked(Octets stored) {
        return stored.length() > HEAD && stored.at(0) == Byte.toUnsignedInt(START[0]);
    }

    public boolean canEncode() {
        return type.isRecord();
    }

    public Octets encode(T value) {
        try (MessageBufferPacker out = PACKING.newBufferPacker()) {
            packing.write(out.writePayload(Arrays.copyOf(START, HEAD)), value);
            byte[] stored = out.toByteArray();
            long digest = Hashing.farmHashFingerprint64()
                    .hashBytes(stored, HEAD, stored.length - HEAD)
                    .asLong();
            ByteBuffer.wrap(stored).putLong(START.length, digest);
            return Octets.owning(stored);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public T decode(Octets stored) {
        checkState(stored.at(1) == START[1], "a record has format %s, which a later release wrote", stored.at(1));
        try (MessageUnpacker in = MessagePack.newDefaultUnpacker(stored.toByteArray(), HEAD, stored.length() - HEAD)) {
            return canEncode()
                    ? type.cast(packing.reader().read(in))
                    : JsonMapper.shared().readValue(in.unpackValue().toJson(), type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
