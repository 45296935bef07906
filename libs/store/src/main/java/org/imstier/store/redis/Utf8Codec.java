package org.imstier.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lettuce.core.codec.RedisCodec;
import java.nio.ByteBuffer;

/**
 * UTF-8 for the hot path. Lettuce's own codec takes a pooled buffer for each argument, and decodes character by
 * character.
 */
enum Utf8Codec implements RedisCodec<String, String> {
    INSTANCE;

    @Override
    public String decodeKey(ByteBuffer key) {
        return decodeValue(key);
    }

    @Override
    public String decodeValue(ByteBuffer value) {
        byte[] octets = new byte[value.remaining()];
        value.get(octets);
        return new String(octets, UTF_8);
    }

    @Override
    public ByteBuffer encodeKey(String key) {
        return encodeValue(key);
    }

    @Override
    public ByteBuffer encodeValue(String value) {
        return ByteBuffer.wrap(value.getBytes(UTF_8));
    }
}
