package io.iopctl.cli.output;

import io.iopctl.driver.Location;
import io.iopctl.internal.text.Hex;

/** How a value read from a location is shown. */
public final class LocationView {
    private LocationView() {}

    /** The location's own part of what one access read: a field's value, or all of it. */
    public static long valueIn(Location location, long whole) {
        return location.field().map(field -> field.extract(whole)).orElse(whole);
    }

    /** A field's value has no leading zeros; a whole register's has all its digits. */
    public static String hex(Location location, long value) {
        return location.field().isPresent() ? Hex.of(value) : location.width().hex(value);
    }

    public static Json json(Location location, long whole) {
        String value = hex(location, valueIn(location, whole));
        return location.register()
                .map(register -> RegisterView.decodedJson(register, whole))
                .orElseGet(() -> Json.object().put("value", value).put("fields", Json.object()))
                .put("value", value)
                .put("target", location.name());
    }
}
