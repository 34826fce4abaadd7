package io.iopctl.driver.health;

import java.util.List;

/**
 * The error logs of a function.
 *
 * @param notes why a log is missing, or was left as it is
 */
public record ErrorReport(List<ErrorLog> logs, List<String> notes) {
    /** Each error that is set, as {@code REGISTER.FIELD}. */
    public List<String> errorNames() {
        return logs.stream()
                .flatMap(log -> log.errors().stream())
                .map(error -> error.field().register() + "." + error.field().name())
                .toList();
    }
}
