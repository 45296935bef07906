package org.imstier.store.packed;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.msgpack.core.MessagePacker;
import org.msgpack.core.MessageUnpacker;

/** How the values of one type are written and read. Null is written as nil, whatever the type. */
record Packing<T>(Writer<T> writer, Reader<T> reader) {
    /** Writes a value that is not null. */
    interface Writer<T> {
        void write(MessagePacker out, T value) throws IOException;
    }

    /** Reads a value that is not nil. */
    interface Reader<T> {
        T read(MessageUnpacker in) throws IOException;
    }

    void write(MessagePacker out, @Nullable T value) throws IOException {
        if (value == null) {
            out.packNil();
        } else {
            writer.write(out, value);
        }
    }

    @Nullable
    T read(MessageUnpacker in) throws IOException {
        return in.tryUnpackNil() ? null : reader.read(in);
    }
}
