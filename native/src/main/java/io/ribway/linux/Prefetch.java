package io.ribway.linux;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.HexFormat;
import java.util.Objects;

/**
 * Has the processor fetch entries of a table into its cache, which keeps more misses under way than loads do. Java has
 * no such instruction. So this is a loop of machine code, which needs no C compiler. On other processors than x86-64 it
 * does nothing.
 */
public final class Prefetch {
    /** The loads of fewer entries overlap by themselves, so the call would only cost. */
    private static final int FEWEST = 8;

    /** Takes the table in rdi, the keys in rsi, the first index in rdx, the shift in rcx, and the end in r8. */
    private static final String LOOP = "8b0496" // next: mov eax, [rsi + 4 * rdx]
            + "d3e8" // shr eax, cl
            + "0f181c47" // prefetcht2 [rdi + 2 * rax]
            + "48ffc2" // inc rdx
            + "4c39c2" // cmp rdx, r8
            + "7cef" // jl next
            + "c3"; // ret

    private static final MethodHandle CALL = link();

    private final MemorySegment keys;
    private final int capacity;
    private final int shift;

    /** For tables of 2-byte entries, of which an unsigned key picks one by what is left after a shift to the right. */
    public Prefetch(int[] keys, int shift) {
        this.keys = MemorySegment.ofArray(keys);
        capacity = keys.length;
        this.shift = shift;
    }

    /** Asks for the entries of {@code keys[from..to)}. No address of a table does harm, and no call allocates. */
    public void entries(long table, int from, int to) {
        Objects.checkFromToIndex(from, to, capacity);
        if (to - from >= FEWEST) {
            try {
                CALL.invokeExact(table, keys, (long) from, (long) shift, (long) to);
            } catch (Throwable failure) {
                throw new IllegalStateException(failure);
            }
        }
    }

    @SuppressWarnings("restricted")
    private static MethodHandle link() {
        FunctionDescriptor signature = FunctionDescriptor.ofVoid(JAVA_LONG, ADDRESS, JAVA_LONG, JAVA_LONG, JAVA_LONG);
        if (!System.getProperty("os.arch").equals("amd64")) {
            return MethodHandles.empty(signature.toMethodType());
        }
        MemorySegment page = Mapping.anonymous(Processes.pageSize()).segment();
        byte[] code = HexFormat.of().parseHex(LOOP);
        MemorySegment.copy(code, 0, page, JAVA_BYTE, 0, code.length);
        Mapping.makeExecutable(page);
        return Linker.nativeLinker().downcallHandle(page, signature, Linker.Option.critical(true));
    }
}
