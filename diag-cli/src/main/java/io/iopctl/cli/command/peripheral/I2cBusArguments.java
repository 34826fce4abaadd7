package io.iopctl.cli.command.peripheral;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.i2c.I2c;
import io.iopctl.driver.i2c.Message;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The bus that an I2C command uses, and how. */
final class I2cBusArguments {
    @Parameters(index = "0", paramLabel = "BUS", description = "1 or 2; 0 is the transport core's and needs --force.")
    private int number;

    @Option(names = "--fast", description = "Run at 400 kbit/s rather than 100.")
    private boolean fast;

    @Option(
            names = {"-a", "--all"},
            description = "Allow the reserved addresses, below 0x08 and above 0x77.")
    private boolean all;

    I2c open(Session session) {
        I2c.checkNumber(number);
        I2c bus = session.board().i2c(number);
        bus.admit();
        return fast ? bus.fast() : bus;
    }

    boolean allowsReserved() {
        return all;
    }

    int checkAddress(int address) {
        Message.checkAddress(address);
        if (!all && (address < I2c.FIRST_ADDRESS || address > I2c.LAST_ADDRESS)) {
            throw new BadInputException(Hex.of(address, 2) + " is a reserved address; -a uses it all the same");
        }
        return address;
    }

    Json json() {
        return Json.object().put("bus", number);
    }

    Json json(int address) {
        return json().put("address", Hex.of(address, 2));
    }
}
