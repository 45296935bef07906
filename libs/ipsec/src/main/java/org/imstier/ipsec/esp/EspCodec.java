package org.imstier.ipsec.esp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.primitives.Bytes;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.imstier.common.data.Octets;

/** Makes and opens ESP packets. An instance keeps its ciphers, and so belongs to one thread. */
public final class EspCodec {
    private static final int HEADER_LENGTH = 8;
    private static final int TRAILER_LENGTH = 2;
    private static final int SALT_LENGTH = 4;

    /** FC, P0 and L0 of the salt's derivation (TS 33.203 annex I). */
    private static final byte[] SALT_INPUT =
            Bytes.concat(new byte[] {0x59}, "AES_GCM_SALT".getBytes(US_ASCII), new byte[] {0, 12});

    private final Map<String, Cipher> ciphers = new HashMap<>();
    private final Map<String, Mac> macs = new HashMap<>();
    private final SecureRandom random = new SecureRandom();

    /** What a packet carries: a segment of the protocol with that number. */
    public record Payload(long sequence, int protocol, Octets segment) {}

    /** The packet's SPI. Zero, which is no SPI (RFC 4303 2.1), if the packet is too short. */
    public static long spiOf(Octets packet) {
        return packet.length() < HEADER_LENGTH
                ? 0
                : Integer.toUnsignedLong(packet.asByteBuffer().getInt());
    }

    public Octets seal(long spi, Payload payload, Algorithms algorithms, SessionKeys keys) {
        Algorithms.Encryption encryption = algorithms.encryption;
        int padding = Math.floorMod(-(payload.segment().length() + TRAILER_LENGTH), encryption.blockLength);
        int start = HEADER_LENGTH + encryption.ivLength;
        int length = payload.segment().length() + padding + TRAILER_LENGTH;
        // All four SAs of a set have one key, so GCM's IV must not be the sequence number either.
        byte[] iv = new byte[encryption.ivLength];
        random.nextBytes(iv);
        ByteBuffer out = ByteBuffer.allocate(start + length + algorithms.icvLength())
                .putInt((int) spi)
                .putInt((int) payload.sequence())
                .put(iv)
                .put(payload.segment().asByteBuffer());
        for (int i = 1; i <= padding; i++) {
            out.put((byte) i);
        }
        byte[] packet = out.put((byte) padding).put((byte) payload.protocol()).array();
        try {
            if (encryption != Algorithms.Encryption.NULL) {
                cipher(Cipher.ENCRYPT_MODE, encryption, keys, packet).doFinal(packet, start, length, packet, start);
            }
            if (algorithms.integrity != Algorithms.Integrity.NULL) {
                out.put(icv(algorithms, keys, packet));
            }
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("the JDK lacks " + algorithms, e);
        }
        return Octets.owning(packet);
    }

    /**
     * Nothing but the packet's length is looked at before its ICV has been checked, in constant time.
     *
     * @throws EspException unless a holder of the keys has made it
     */
    public Payload open(Octets received, Algorithms algorithms, SessionKeys keys) {
        Algorithms.Encryption encryption = algorithms.encryption;
        byte[] packet = received.toByteArray();
        int start = HEADER_LENGTH + encryption.ivLength;
        int end = packet.length - algorithms.icvLength();
        if (end - start < TRAILER_LENGTH) {
            throw new EspException(EspException.Fault.MALFORMED);
        }
        try {
            if (algorithms.integrity != Algorithms.Integrity.NULL
                    && !MessageDigest.isEqual(
                            icv(algorithms, keys, packet), Arrays.copyOfRange(packet, end, packet.length))) {
                throw new EspException(EspException.Fault.BAD_ICV);
            }
            if (encryption != Algorithms.Encryption.NULL) {
                int input = (encryption == Algorithms.Encryption.AES_GCM ? packet.length : end) - start;
                cipher(Cipher.DECRYPT_MODE, encryption, keys, packet).doFinal(packet, start, input, packet, start);
            }
        } catch (AEADBadTagException e) {
            throw new EspException(EspException.Fault.BAD_ICV);
        } catch (GeneralSecurityException notWholeBlocks) {
            throw new EspException(EspException.Fault.MALFORMED);
        }
        int endOfSegment = end - TRAILER_LENGTH - Byte.toUnsignedInt(packet[end - TRAILER_LENGTH]);
        if (endOfSegment < start) {
            throw new EspException(EspException.Fault.MALFORMED);
        }
        return new Payload(
                Integer.toUnsignedLong(ByteBuffer.wrap(packet).getInt(4)),
                Byte.toUnsignedInt(packet[end - 1]),
                Octets.owning(Arrays.copyOfRange(packet, start, endOfSegment)));
    }

    /** HMAC pads a short key with zeros, so IK serves for the 160 bits that annex I makes of it for SHA-1. */
    private byte[] icv(Algorithms algorithms, SessionKeys keys, byte[] packet) throws GeneralSecurityException {
        Mac mac = mac(
                algorithms.integrity == Algorithms.Integrity.HMAC_MD5_96 ? "HmacMD5" : "HmacSHA1",
                keys.ik().toByteArray());
        mac.update(packet, 0, packet.length - algorithms.icvLength());
        return Arrays.copyOf(mac.doFinal(), algorithms.icvLength());
    }

    /** @param packet with its header and its IV already in place */
    private Cipher cipher(int mode, Algorithms.Encryption encryption, SessionKeys keys, byte[] packet)
            throws GeneralSecurityException {
        byte[] ck = keys.ck().toByteArray();
        byte[] iv = Arrays.copyOfRange(packet, HEADER_LENGTH, HEADER_LENGTH + encryption.ivLength);
        if (encryption == Algorithms.Encryption.AES_GCM) {
            byte[] derived =
                    mac("HmacSHA256", Bytes.concat(ck, keys.ik().toByteArray())).doFinal(SALT_INPUT);
            byte[] nonce = Bytes.concat(Arrays.copyOfRange(derived, derived.length - SALT_LENGTH, derived.length), iv);
            Cipher cipher = cipher("AES/GCM/NoPadding");
            cipher.init(mode, new SecretKeySpec(ck, "AES"), new GCMParameterSpec(128, nonce));
            cipher.updateAAD(packet, 0, HEADER_LENGTH);
            return cipher;
        }
        SecretKeySpec key = encryption == Algorithms.Encryption.AES_CBC
                ? new SecretKeySpec(ck, "AES")
                : new SecretKeySpec(Bytes.concat(ck, Arrays.copyOf(ck, 8)), "DESede");
        Cipher cipher = cipher(key.getAlgorithm() + "/CBC/NoPadding");
        cipher.init(mode, key, new IvParameterSpec(iv));
        return cipher;
    }

    private Cipher cipher(String transformation) throws GeneralSecurityException {
        Cipher cipher = ciphers.get(transformation);
        if (cipher == null) {
            cipher = Cipher.getInstance(transformation);
            ciphers.put(transformation, cipher);
        }
        return cipher;
    }

    private Mac mac(String algorithm, byte[] key) throws GeneralSecurityException {
        Mac mac = macs.get(algorithm);
        if (mac == null) {
            mac = Mac.getInstance(algorithm);
            macs.put(algorithm, mac);
        }
        mac.init(new SecretKeySpec(key, algorithm));
        return mac;
    }
}
