package io.iopctl.cli.health;

import io.iopctl.cli.snapshot.Snapshot;
import io.iopctl.driver.Board;
import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.health.ErrorLogs;
import io.iopctl.driver.internal.Atlas;
import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.os.Binding;
import io.iopctl.internal.text.BundleArchive;
import io.iopctl.pci.Width;
import io.iopctl.pci.dump.DumpFile;
import io.iopctl.regmap.RegisterMap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** All that can be read from a board without disturbing it, for someone who does not have the board. */
public final class SupportBundle {
    /** The VPD data register keeps the last dword that anyone fetched, which may be of the serial number. */
    private static final Set<String> SERIAL_REGISTERS =
            Set.of("DSN_LDW", "DSN_UDW", "VPDDR", "SERIAL_LOW", "SERIAL_HIGH", "VPD_DATA");

    private final Map<String, String> files = new LinkedHashMap<>();
    private final Map<String, String> about = new LinkedHashMap<>();
    private final List<String> omissions = new ArrayList<>();
    private final boolean withSerials;

    public SupportBundle(Examination examination, boolean withSerials) {
        this.withSerials = withSerials;
        about.put(
                "iopctl",
                Objects.requireNonNullElse(getClass().getPackage().getImplementationVersion(), "(unpackaged)"));
        about.put("java", Runtime.version().toString());
        about.put("binding", Binding.current().label());
        about.put("kernel", System.getProperty("os.version") + " " + System.getProperty("os.arch"));
        about.put("serial-numbers", withSerials ? "included" : "left out");
        files.put("doctor.txt", lines(examination.text(Finding.Level::label)));
        files.put("doctor.json", examination.json().text());
        add(BundleArchive.CONFIG, examination, board -> DumpFile.format(board.function(), skippedDwords(board)));
        add("errors.txt", examination, board -> lines(ErrorView.text(new ErrorLogs(board).read())));
        add(
                "snapshot.json",
                examination,
                board -> Snapshot.take(board)
                        .without(name -> isWithheld(name.substring(name.indexOf('.') + 1)))
                        .text());
    }

    public byte[] archive() {
        return BundleArchive.pack(about, files);
    }

    public List<String> fileNames() {
        return List.copyOf(files.keySet());
    }

    /** The files that could not be made, each with the reason. */
    public List<String> omissions() {
        return List.copyOf(omissions);
    }

    private void add(String name, Examination examination, Function<Board, String> content) {
        String reason = "the board could not be opened";
        try {
            examination.inspect(content).ifPresent(text -> files.put(name, text));
        } catch (DeviceException | UnavailableException | RefusedException | BadInputException e) {
            reason = String.valueOf(e.getMessage());
        }
        if (!files.containsKey(name)) {
            about.put("missing." + name, reason);
            omissions.add(name + " is missing: " + reason);
        }
    }

    /** A 4138xx has its serial number in place even where firmware left the capability off the list. */
    private Set<Integer> skippedDwords(Board board) {
        ConfigSpace config = board.config();
        Atlas atlas = new Atlas(board);
        Set<Integer> skipped = new HashSet<>();
        for (int offset = 0; offset < config.region().size(); offset += Integer.BYTES) {
            if (atlas.whyNotDump(config.region(), offset, Width.DWORD).isPresent()
                    || atlas.registersIn(config.region(), offset, Width.DWORD).stream()
                            .anyMatch(register -> isWithheld(register.name()))) {
                skipped.add(offset);
            }
        }
        Stream.of("ecap_dsn", "cap_vpd")
                .filter(unit -> config.capability(unit).isPresent())
                .flatMap(unit -> RegisterMap.standardPci().unit(unit).registers().stream())
                .filter(register -> isWithheld(register.name()))
                .forEach(register -> skipped.add((int) config.handle(register).offset()));
        return skipped;
    }

    private boolean isWithheld(String register) {
        return !withSerials && SERIAL_REGISTERS.contains(register);
    }

    private static String lines(List<String> lines) {
        return String.join("\n", lines) + "\n";
    }
}
