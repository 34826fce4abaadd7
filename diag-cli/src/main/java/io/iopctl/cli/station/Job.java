package io.iopctl.cli.station;

import io.iopctl.cli.report.RunRecord;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.driver.Board;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What is run on one board: a script or the self-test, checked and ready, with the board not yet opened. */
public interface Job {
    String name();

    /** Opens the board, and asks whatever must be asked before the first round. */
    Board open();

    void round(Tally tally);

    /** The board's serial number, if it can be read by what this job is allowed to do. */
    Optional<String> serial();

    default List<RunRecord.Input> scripts() {
        return List.of();
    }

    default Map<String, String> parameters() {
        return Map.of();
    }
}
