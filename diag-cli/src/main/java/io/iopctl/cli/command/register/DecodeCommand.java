package io.iopctl.cli.command.register;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.RegisterView;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Target;
import io.iopctl.error.BadInputException;
import io.iopctl.regmap.Register;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "decode",
        description = "Take a register's value apart. Needs no device.",
        footer = {"", "Example:", "  iopctl decode OISR 0x84"})
final class DecodeCommand extends Subcommand implements Runnable {
    @Parameters(
            index = "0",
            paramLabel = "REGISTER",
            description = "Where both ATUs have it, atux.NAME picks the PCI-X one.")
    private String name;

    @Parameters(index = "1", paramLabel = "VALUE", description = "The whole register's value.")
    private long value;

    DecodeCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        Target target = session.target(name);
        if (!(target instanceof Target.Named named) || named.field().isPresent()) {
            throw new BadInputException("decode takes a whole register, such as OISR, not " + target);
        }
        new WidthOption().checkFits(target, value);
        Register register = named.register();
        output().report(() -> RegisterView.decodedJson(register, value), () -> RegisterView.decoded(register, value));
    }
}
