package io.iopctl.driver.health;

import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import java.util.List;
import java.util.Map;

/**
 * One register that records errors, as it was read.
 *
 * @param details what was logged with the errors, such as the packet or the address, in reading order
 */
public record ErrorLog(String title, Register register, long value, List<Entry> errors, Map<String, String> details) {
    /**
     * An error bit that is set.
     *
     * @param remarks those of {@code fatal}, {@code masked} and {@code first} that apply
     */
    public record Entry(Field field, List<String> remarks) {}
}
