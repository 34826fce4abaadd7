package io.iopctl.cli.selftest;

import io.iopctl.driver.sc.Bridge;
import java.util.List;

/** The bridge between the internal buses. */
final class BridgeChecks {
    private BridgeChecks() {}

    static List<Check> all() {
        return List.of(Check.reading("sc.bridge", BridgeChecks::window));
    }

    private static String window(Probe probe) {
        Bridge bridge = probe.board().bridge();
        Bridge.Window window = bridge.window();
        if (!window.covers(probe.board().addresses().sram())) {
            throw new CheckFailure("the window is " + window.label() + ", so the host cannot reach the SRAM; see"
                    + " 'iopctl sc cover-sram'");
        }
        // Firmware provokes such errors when it probes a bus, so one in the log is no fault.
        return "the window, " + window.label() + ", covers the SRAM"
                + bridge.loggedError()
                        .map(error -> "; the log holds an error " + error.label())
                        .orElse("");
    }
}
