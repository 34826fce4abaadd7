package io.iopctl.driver.health;

import io.iopctl.driver.Board;
import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.DeadlineException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The settings that a reset loses. Linux never saves the 4138xx's windows, and saves nothing when it is not asked. */
final class SavedConfig {
    /** PCI Express allows a function 1 s; firmware that holds the host off with retries (p282) gets some more. */
    private static final Duration RETURN_TIMEOUT = Duration.ofSeconds(5);

    /** Each limit comes before its BAR, whose writable bits it decides (p318). */
    private static final List<String> WINDOWS = List.of(
            "IATVR0", "IAUTVR0", "IALR0", "IATVR1", "IAUTVR1", "IALR1", "IATVR2", "IAUTVR2", "IALR2", "ERTVR", "ERUTVR",
            "ERLR");

    private final Unit header = RegisterMap.standardPci().unit("pci");
    private final Board board;
    private final ConfigSpace config;
    private final List<Setting> settings = new ArrayList<>();
    private final Setting command;

    private record Setting(String name, long offset, Width width, long value) {}

    SavedConfig(Board board) {
        this.board = board;
        config = board.config();
        board.returnWindow();
        if (board.chip().isPresent()) {
            Unit atu = board.map().unit(board.hostInterface().atuUnit());
            WINDOWS.stream()
                    .flatMap(name -> atu.findRegister(name).stream())
                    .filter(register -> register.offset() < config.region().size())
                    .forEach(register -> settings.add(save(register)));
        }
        config.express().ifPresent(present -> save("cap_exp", "DEVCTL", "LNKCTL"));
        config.pciX().ifPresent(present -> save("cap_pcix", "PCIX_COMMAND"));
        config.capability("ecap_aer")
                .ifPresent(present -> save("ecap_aer", "UNCOR_MASK", "UNCOR_SEVERITY", "COR_MASK"));
        save("pci", "CACHE_LINE_SIZE", "LATENCY_TIMER");
        long end = header.constant("HEADER_SIZE").value();
        for (long offset = header.register("BAR0").offset(); offset < end; offset += Integer.BYTES) {
            settings.add(save("cfg:" + Hex.of(offset), offset, Width.DWORD));
        }
        command = save(header.register("COMMAND"));
    }

    /** Waits until the function answers, then writes what differs, with decoding off meanwhile. */
    Restoration restore() {
        if (!Deadline.after(RETURN_TIMEOUT, board.clock()).await(this::answers)) {
            throw new DeadlineException(board.name() + " did not come back within " + Numbers.time(RETURN_TIMEOUT)
                    + " of its reset, and its configuration is not restored. When its firmware is up, remove and"
                    + " rescan it; failing that, cycle the power");
        }
        board.guarded().configChanged();
        List<Setting> all = Stream.concat(settings.stream(), Stream.of(command)).toList();
        List<Setting> changed = all.stream().filter(this::differs).toList();
        if (changed.isEmpty()) {
            return Restoration.NONE;
        }
        config.region().write(command.offset(), command.width(), 0);
        for (Setting setting : all) {
            if (differs(setting)) {
                config.region().write(setting.offset(), setting.width(), setting.value());
            }
        }
        List<Setting> lost = all.stream().filter(this::differs).toList();
        return new Restoration(
                changed.stream()
                        .filter(each -> !lost.contains(each))
                        .map(Setting::name)
                        .toList(),
                lost.stream().map(Setting::name).toList());
    }

    private boolean answers() {
        try {
            return config.answers()
                    && config.header().vendor()
                            != header.constant("RETRY_VENDOR_ID").value();
        } catch (DeviceException stillAway) {
            return false;
        }
    }

    private boolean differs(Setting setting) {
        return config.region().read(setting.offset(), setting.width()) != setting.value();
    }

    private void save(String unit, String... registers) {
        for (String name : registers) {
            settings.add(save(RegisterMap.standardPci().unit(unit).register(name)));
        }
    }

    private Setting save(Register register) {
        RegisterHandle handle = config.handle(register);
        return save(register.name(), handle.offset(), handle.width());
    }

    private Setting save(String name, long offset, Width width) {
        return new Setting(name, offset, width, config.region().read(offset, width));
    }
}
