package io.iopctl.driver.health;

import java.util.List;

/**
 * What became of configuration space after a reset, beyond what the kernel did for it.
 *
 * @param restored registers that had changed and were put back
 * @param lost those that would not take their old value
 */
public record Restoration(List<String> restored, List<String> lost) {
    static final Restoration NONE = new Restoration(List.of(), List.of());
}
