package io.ribway.linux.xdp;

/** BPF instructions, in the little-endian encoding of RFC 9669. A register goes by its number. */
public final class Bpf {
    /** Stands in a jump for the distance to the end of a {@link #block}. */
    private static final short TO_END = Short.MAX_VALUE;

    private static final int OFFSET_SHIFT = 16;
    private static final int PSEUDO_MAP_FD = 1;

    /** How much a load or a store moves. */
    public enum Size {
        WORD(0x00),
        HALF_WORD(0x08),
        BYTE(0x10);

        private final int bits;

        Size(int bits) {
            this.bits = bits;
        }
    }

    private Bpf() {}

    /** Returns the instructions, with each of their ways to leave pointing just behind the last. */
    public static long[] block(long... instructions) {
        long[] code = instructions.clone();
        for (int i = 0; i < code.length; i++) {
            if ((short) (code[i] >>> OFFSET_SHIFT) == TO_END) {
                code[i] -= (long) (TO_END - (code.length - i - 1)) << OFFSET_SHIFT;
            }
        }
        return code;
    }

    public static long load(Size size, int register, int pointer, int offset) {
        return instruction(0x61 | size.bits, register, pointer, offset, 0);
    }

    public static long store(Size size, int pointer, int offset, int register) {
        return instruction(0x63 | size.bits, pointer, register, offset, 0);
    }

    /** The first half of an instruction whose second half is 0. */
    public static long loadMap(int register, int fd) {
        return instruction(0x18, register, PSEUDO_MAP_FD, 0, fd);
    }

    public static long set(int register, int constant) {
        return instruction(0xb7, register, 0, 0, constant);
    }

    public static long add(int register, int constant) {
        return instruction(0x07, register, 0, 0, constant);
    }

    public static long leaveIfAbove(int register, int otherRegister) {
        return instruction(0x2d, register, otherRegister, TO_END, 0);
    }

    public static long leaveIfAtLeast(int register, int constant) {
        return instruction(0x35, register, 0, TO_END, constant);
    }

    public static long leaveUnlessEqual(int register, int constant) {
        return instruction(0x55, register, 0, TO_END, constant);
    }

    public static long call(int helper) {
        return instruction(0x85, 0, 0, 0, helper);
    }

    public static long exit() {
        return instruction(0x95, 0, 0, 0, 0);
    }

    private static long instruction(int opcode, int destination, int source, int offset, int constant) {
        return (long) constant << 32 | offset << OFFSET_SHIFT | source << 12 | destination << 8 | opcode;
    }
}
