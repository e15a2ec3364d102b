package io.ribway.dpdk;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.util.Objects.requireNonNull;

import io.ribway.linux.Errno;
import io.ribway.linux.Mapping;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The C shim, which the build puts beside this class where it finds DPDK's headers. */
final class Shim {
    private static final String LIBRARY = "libribway_dpdk.so";
    private static final Map<String, MethodHandle> FUNCTIONS = new HashMap<>();

    private static @Nullable SymbolLookup symbols;

    private Shim() {}

    @SuppressWarnings("restricted")
    static synchronized void load() throws DpdkException {
        byte[] code = read();
        // In memory, it leaves no file behind and needs no /tmp that allows execution. It stays for good.
        Mapping file = Mapping.createShared(LIBRARY, code.length);
        file.segment().copyFrom(MemorySegment.ofArray(code));
        try {
            symbols = SymbolLookup.libraryLookup(file.path().toString(), Arena.global());
        } catch (IllegalArgumentException e) {
            file.close();
            throw new DpdkException("cannot load the DPDK libraries that this Ribway was built against."
                    + " Install them (sudo apt-get install dpdk), or build Ribway again on this machine");
        }
    }

    /** A function that takes so many longs and returns one. */
    @SuppressWarnings("restricted")
    static synchronized MethodHandle function(String name, int parameters, Linker.Option... options) {
        MemoryLayout[] longs = Collections.nCopies(parameters, JAVA_LONG).toArray(MemoryLayout[]::new);
        MemorySegment address = requireNonNull(symbols).findOrThrow("ribway_" + name);
        return Linker.nativeLinker().downcallHandle(address, FunctionDescriptor.of(JAVA_LONG, longs), options);
    }

    /** Calls a function, slowly. */
    static synchronized long call(String name, long... arguments) {
        MethodHandle function = FUNCTIONS.computeIfAbsent(name, _ -> function(name, arguments.length));
        try {
            return (long) function.invokeWithArguments(
                    Arrays.stream(arguments).boxed().toList());
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    /** Passes on a function's result, unless it is an error. */
    static long check(long result, String failure) throws DpdkException {
        if (result < 0) {
            throw new DpdkException(failure + ": " + Errno.text((int) -result));
        }
        return result;
    }

    private static byte[] read() throws DpdkException {
        try (InputStream library = Shim.class.getResourceAsStream(LIBRARY)) {
            if (library == null) {
                throw new DpdkException("this Ribway was built without DPDK. Install it, then build again:"
                        + " sudo apt-get install dpdk libdpdk-dev pkg-config gcc");
            }
            return library.readAllBytes();
        } catch (IOException e) {
            throw new DpdkException("cannot read " + LIBRARY + ": " + e.getMessage());
        }
    }
}
