package io.iopctl.cli.command.testing;

import io.iopctl.cli.command.Dispatcher;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.Session;
import io.iopctl.error.CancelledException;
import io.iopctl.error.IopException;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A board's serial number for its test record: what {@code vpd show SN} gives. */
final class SerialNumber {
    private static final Logger LOG = LoggerFactory.getLogger(SerialNumber.class);

    private SerialNumber() {}

    /** Reading the VPD writes each address to the board, so this gives nothing under --read-only. */
    static Optional<String> read(Session session) {
        try {
            return new Dispatcher(session)
                    .capture(List.of("vpd", "show", "SN"))
                    .json()
                    .flatMap(result -> result instanceof Json json ? json.find("value") : Optional.empty())
                    .map(String::valueOf)
                    .filter(serial -> !serial.isBlank());
        } catch (CancelledException e) {
            throw e;
        } catch (IopException e) {
            LOG.debug("the record gets no serial number: {}", e.getMessage());
            return Optional.empty();
        }
    }
}
