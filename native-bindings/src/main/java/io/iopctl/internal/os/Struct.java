package io.iopctl.internal.os;

import java.util.ArrayList;
import java.util.List;

/** The layout of a C struct on 64-bit little-endian Linux. It keeps C's names so that a C compiler can check it. */
public final class Struct {
    private final String name;
    private final List<Member> members = new ArrayList<>();
    private int end;
    private int alignment = 1;

    public Struct(String name) {
        this.name = name;
    }

    /** Appends an integer or a pointer, naturally aligned. */
    public Member add(String memberName, int bytes) {
        Member member = new Member(memberName, align(end, bytes), bytes);
        members.add(member);
        end = member.offset() + bytes;
        alignment = Math.max(alignment, bytes);
        return member;
    }

    public String name() {
        return name;
    }

    public List<Member> members() {
        return List.copyOf(members);
    }

    public int size() {
        return align(end, alignment);
    }

    public byte[] allocate() {
        return new byte[size()];
    }

    /** Reads an unsigned little-endian integer. */
    public static long get(byte[] bytes, int offset, int length) {
        long value = 0;
        for (int i = length - 1; i >= 0; i--) {
            value = value << Byte.SIZE | Byte.toUnsignedLong(bytes[offset + i]);
        }
        return value;
    }

    /** Writes a little-endian integer. */
    public static void set(byte[] bytes, int offset, int length, long value) {
        for (int i = 0; i < length; i++) {
            bytes[offset + i] = (byte) (value >>> (Byte.SIZE * i));
        }
    }

    static int align(int offset, int alignment) {
        return (offset + alignment - 1) & -alignment;
    }

    /** An unsigned member. {@code base} is where its struct starts in the array. */
    public record Member(String name, int offset, int bytes) {
        public long get(byte[] struct) {
            return get(struct, 0);
        }

        public long get(byte[] array, int base) {
            return Struct.get(array, base + offset, bytes);
        }

        public void set(byte[] struct, long value) {
            set(struct, 0, value);
        }

        public void set(byte[] array, int base, long value) {
            Struct.set(array, base + offset, bytes, value);
        }
    }
}
