package io.iopctl.emulator.internal.core;

import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Side;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Live registers by name, for their unit, and by offset, for the bus. Several may share a dword. */
public final class RegisterFile {
    private static final Reg[] NONE = {};

    private final Map<String, Reg> byName = new LinkedHashMap<>();
    private final long[] dwords;
    private final Reg[][] byDword;

    /** Leaves out registers of unknown offset, and all but the first of those that share an address. */
    public RegisterFile(BoardState state, List<Register> definitions) {
        Map<Long, List<Reg>> placed = new TreeMap<>();
        for (Register definition : definitions) {
            if (definition.knownOffset().isEmpty()) {
                continue;
            }
            List<Reg> neighbours = placed.computeIfAbsent(Target.dwordOf(definition.offset()), at -> new ArrayList<>());
            if (!definition.has(Flag.ALIAS) || neighbours.isEmpty()) {
                Reg register = new Reg(state, definition);
                neighbours.add(register);
                byName.putIfAbsent(definition.name(), register);
            }
        }
        dwords = new long[placed.size()];
        byDword = new Reg[placed.size()][];
        int index = 0;
        for (Map.Entry<Long, List<Reg>> dword : placed.entrySet()) {
            dwords[index] = dword.getKey();
            byDword[index++] = dword.getValue().toArray(NONE);
        }
    }

    public Optional<Reg> find(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    public Reg get(String name) {
        return find(name)
                .orElseThrow(() -> new BadInputException("the emulator needs register " + name
                        + ", but the register map gives it no address of its own; apply the stand-in overlay first"));
    }

    /** The register that starts at an offset, which the caller knows to hold one. */
    public Reg at(int offset) {
        return Stream.of(inDword(Target.dwordOf(offset)))
                .filter(register -> register.offset() == offset)
                .findFirst()
                .orElseThrow(() -> new BadInputException("the emulator needs a register at " + Hex.of(offset)));
    }

    public Bits field(String register, String name, String... otherNames) {
        return get(register).field(name, otherNames);
    }

    public List<Reg> all() {
        return Stream.of(byDword).flatMap(Stream::of).toList();
    }

    public void reset(Reset reset) {
        for (Reg register : all()) {
            register.reset(reset);
        }
    }

    public boolean has(long dword) {
        return inDword(dword).length != 0;
    }

    /** Bytes that belong to no register read 0. */
    public int read(Side side, long dword, int lanes) {
        int value = 0;
        for (Reg register : inDword(dword)) {
            if (touched(register, lanes) != 0) {
                value |= register.read(side)
                        << Target.shift(register.definition().offset());
            }
        }
        return value & lanes;
    }

    public void write(Side side, long dword, int lanes, int value) {
        for (Reg register : inDword(dword)) {
            int touched = touched(register, lanes);
            if (touched != 0) {
                register.write(
                        side,
                        touched,
                        value >>> Target.shift(register.definition().offset()));
            }
        }
    }

    private Reg[] inDword(long dword) {
        int index = Arrays.binarySearch(dwords, dword);
        return index < 0 ? NONE : byDword[index];
    }

    private static int touched(Reg register, int lanes) {
        Register definition = register.definition();
        return (lanes >>> Target.shift(definition.offset())) & (int) definition.mask();
    }
}
