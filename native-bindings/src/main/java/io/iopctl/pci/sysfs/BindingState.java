package io.iopctl.pci.sysfs;

import io.iopctl.error.DeviceException;
import io.iopctl.internal.linux.DeviceFolder;
import io.iopctl.internal.os.Draft;
import io.iopctl.internal.os.PrivateFolder;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A function's driver and {@code driver_override}, each empty for none; and the file that remembers them. */
record BindingState(String driver, String override) {
    private static final String FORMAT = "iopctl binding 1\ndriver=%s\noverride=%s\n";
    private static final Pattern SAVED = Pattern.compile(FORMAT.replace("%s", "([^/\n]*)"));

    static BindingState of(DeviceFolder folder) {
        String override = folder.attribute("driver_override").orElse("");
        return new BindingState(folder.driver().orElse(""), override.equals("(null)") ? "" : override);
    }

    static Optional<BindingState> recall(DeviceFolder folder) {
        Path file = file(folder);
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        PrivateFolder.create(folder.runDirectory());
        try {
            Matcher saved = SAVED.matcher(Files.readString(file));
            if (!saved.matches()) {
                throw new DeviceException(file + " is damaged, or from a newer iopctl: bind the driver that it names"
                        + " by hand, and remove it");
            }
            return Optional.of(new BindingState(saved.group(1), saved.group(2)));
        } catch (IOException e) {
            throw failure("read", file, e);
        }
    }

    static void forget(DeviceFolder folder) {
        try {
            Files.deleteIfExists(file(folder));
        } catch (IOException e) {
            throw failure("remove", file(folder), e);
        }
    }

    void remember(DeviceFolder folder) {
        PrivateFolder.create(folder.runDirectory());
        try (Draft draft = Draft.of(file(folder))) {
            draft.finish(FORMAT.formatted(driver, override).getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw failure("write", file(folder), e);
        }
    }

    String describe() {
        return driver.isEmpty() ? "without a driver" : "bound to " + driver;
    }

    private static Path file(DeviceFolder folder) {
        return folder.runDirectory().resolve("binding");
    }

    private static DeviceException failure(String verb, Path file, IOException e) {
        return new DeviceException("cannot " + verb + " " + file + ": " + UserFiles.reason(e), e);
    }
}
