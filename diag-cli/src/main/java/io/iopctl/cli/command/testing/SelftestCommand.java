package io.iopctl.cli.command.testing;

import io.iopctl.cli.selftest.SelfTest;
import io.iopctl.cli.selftest.SelfTestOptions;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.cli.session.Session;
import io.iopctl.cli.station.Job;
import io.iopctl.cli.station.Station;
import io.iopctl.cli.station.StationOptions;
import io.iopctl.driver.Board;
import io.iopctl.error.BadInputException;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "selftest",
        description = "Test the board. Without --full it only reads.",
        footer = {
            "",
            "What the board or the back end cannot do is skipped, with the reason.",
            "",
            "Example:",
            "  iopctl -d emu:fault=sram-addr-line:7:0 selftest --full"
        })
final class SelftestCommand extends StationCommand {
    @Mixin
    private final SelfTestOptions options = new SelfTestOptions();

    @Mixin
    private final StationOptions station = new StationOptions();

    SelftestCommand(Session session) {
        super(session);
    }

    @Override
    public Integer call() {
        SelfTest selfTest = new SelfTest(options);
        return new Station(session, station, own -> new SelfTestJob(own, selfTest, options.isFull())).run(devices());
    }

    SelfTest forScript() {
        if (station.anyGiven()) {
            throw new BadInputException(
                    "options for records, rounds and verdicts belong to 'run', not to a script's line");
        }
        return new SelfTest(options);
    }

    static void confirm(Session session, Board board) {
        session.confirm(board, "overwrites the SRAM and takes the Messaging Unit from any running firmware");
    }

    private record SelfTestJob(Session session, SelfTest selfTest, boolean full) implements Job {
        @Override
        public String name() {
            return "selftest";
        }

        @Override
        public Board open() {
            Board board = full ? session.board() : session.boardToInspect();
            selfTest.admit(board);
            if (full) {
                confirm(session, board);
            }
            return board;
        }

        @Override
        public void round(Tally tally) {
            selfTest.run(session.board(), tally);
        }

        @Override
        public Optional<String> serial() {
            return full || session.device() instanceof DeviceSpec.Emulated
                    ? SerialNumber.read(session)
                    : Optional.empty();
        }
    }
}
