package io.iopctl.firmware.internal;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Digests, written as sha256sum writes them. */
public final class Sha256 {
    private Sha256() {}

    public static String of(byte[] data) {
        return of(ByteBuffer.wrap(data));
    }

    /** Consumes the buffer. */
    public static String of(ByteBuffer data) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(data);
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
