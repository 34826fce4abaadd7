package io.iopctl.driver.i2c;

import io.iopctl.driver.internal.Pmmr;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.regmap.Access;
import io.iopctl.regmap.Side;
import java.util.function.Function;

/** The registers of one I2C unit, by their names without its number. */
final class I2cRegisters {
    final RegisterHandle control;
    final RegisterHandle status;
    final RegisterHandle data;
    final RegisterHandle manual;
    final int number;
    private final RegisterHandle ownAddress;
    private final RegisterHandle monitor;

    I2cRegisters(Pmmr pmmr, int number) {
        this.number = number;
        Function<String, RegisterHandle> named =
                name -> pmmr.handle(pmmr.unit("i2c").register(name + number));
        control = named.apply("ICR");
        status = named.apply("ISR");
        data = named.apply("IDBR");
        manual = named.apply("IMBCR");
        ownAddress = named.apply("ISAR");
        monitor = named.apply("IBMR");
    }

    static long bits(RegisterHandle register, String... fields) {
        long bits = 0;
        for (String field : fields) {
            bits |= register.register().field(field).mask();
        }
        return bits;
    }

    String name() {
        return "I2C" + number;
    }

    Lines lines() {
        long levels = monitor.read();
        return new Lines((levels & bits(monitor, "SCL")) != 0, (levels & bits(monitor, "SDA")) != 0);
    }

    int ownAddress() {
        return (int) ownAddress.read(ownAddress.register().field("ADDRESS"));
    }

    void clearEvents() {
        status.write(status.register().bitsWith(Side.CORE, Access.RC));
    }

    /** As Linux does it (p713). The unit is left off. */
    void reset() {
        control.write(bits(control, "UNIT_RESET"));
        clearEvents();
        control.write(0);
    }
}
