package io.iopctl.driver.health;

import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.regmap.Access;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Where one error log is, and how to read it.
 *
 * @param errors the fields of the register that mean an error
 * @param remarks what else is known of one of them
 * @param details reads what is logged beside the register, given its value; asked only if an error is set
 */
record ErrorSource(
        String title,
        Supplier<RegisterHandle> place,
        List<Field> errors,
        Function<Field, List<String>> remarks,
        Function<Long, Map<String, String>> details) {
    static ErrorSource of(String title, Supplier<RegisterHandle> place, List<Field> errors) {
        return new ErrorSource(title, place, errors, error -> List.of(), value -> Map.of());
    }

    /** The fields that a 1 clears, from either side. */
    static List<Field> clearable(Register register) {
        return register.knownFields().stream().filter(ErrorSource::isClearable).toList();
    }

    static boolean isClearable(Field field) {
        return field.host() == Access.RC || field.core() == Access.RC;
    }

    ErrorSource withRemarks(Function<Field, List<String>> reader) {
        return new ErrorSource(title, place, errors, reader, details);
    }

    ErrorSource withDetails(Function<Long, Map<String, String>> reader) {
        return new ErrorSource(title, place, errors, remarks, reader);
    }

    ErrorLog read() {
        RegisterHandle handle = place.get();
        long value = handle.read();
        List<ErrorLog.Entry> set = errors.stream()
                .filter(error -> error.isSet(value))
                .map(error -> new ErrorLog.Entry(error, remarks.apply(error)))
                .toList();
        return new ErrorLog(title, handle.register(), value, set, set.isEmpty() ? Map.of() : details.apply(value));
    }
}
