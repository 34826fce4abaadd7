package io.iopctl.internal.os;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function of the C library. It is linked at its first call, since linking takes milliseconds. */
final class CFunction {
    static final MemoryLayout CALL_STATE = Linker.Option.captureStateLayout();
    private static final long ERRNO_OFFSET = CALL_STATE.byteOffset(MemoryLayout.PathElement.groupElement("errno"));

    private final String name;
    private final FunctionDescriptor signature;
    private final List<Linker.Option> options = new ArrayList<>(List.of(Linker.Option.captureCallState("errno")));
    private volatile @Nullable MethodHandle linked;

    CFunction(String name, MemoryLayout result, MemoryLayout... parameters) {
        this.name = name;
        this.signature = FunctionDescriptor.of(result, parameters);
    }

    CFunction variadicFrom(int parameter) {
        options.add(Linker.Option.firstVariadicArg(parameter));
        return this;
    }

    /** Copies byte arrays to native memory and back. Returns minus errno where C returns -1. */
    long call(Object... arguments) {
        MethodHandle handle = handle();
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment state = arena.allocate(CALL_STATE);
            Object[] passed = new Object[1 + arguments.length];
            passed[0] = state;
            for (int i = 0; i < arguments.length; i++) {
                passed[1 + i] = arguments[i] instanceof byte[] bytes
                        ? arena.allocate(bytes.length, Long.BYTES).copyFrom(MemorySegment.ofArray(bytes))
                        : arguments[i];
            }
            long result = invoke(handle, passed);
            for (int i = 0; i < arguments.length; i++) {
                if (arguments[i] instanceof byte[] bytes) {
                    MemorySegment.ofArray(bytes).copyFrom((MemorySegment) passed[1 + i]);
                }
            }
            return result == -1 ? -errno(state) : result;
        }
    }

    static int errno(MemorySegment callState) {
        return callState.get(ValueLayout.JAVA_INT, ERRNO_OFFSET);
    }

    private long invoke(MethodHandle handle, Object[] arguments) {
        try {
            return ((Number) handle.invokeWithArguments(arguments)).longValue();
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(name + " threw a checked exception", e);
        }
    }

    @SuppressWarnings("restricted")
    MethodHandle handle() {
        MethodHandle handle = linked;
        if (handle == null) {
            Linker linker = Linker.nativeLinker();
            MemorySegment symbol = linker.defaultLookup().find(name).orElseThrow();
            handle = linker.downcallHandle(symbol, signature, options.toArray(Linker.Option[]::new));
            linked = handle;
        }
        return handle;
    }
}
