package io.iopctl.internal.linux;

import io.iopctl.error.DeviceException;
import io.iopctl.internal.os.Errno;
import io.iopctl.internal.os.SystemCallException;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;

/** Something to try on a device, with the cause and cure of each error that the kernel gives for it. */
public final class Attempt {
    private final String subject;
    private final Map<Errno, Supplier<String>> advice = new EnumMap<>(Errno.class);

    /** {@code action} completes "cannot ...". */
    public Attempt(Object device, String action) {
        this.subject = device + ": cannot " + action + ": ";
    }

    public Attempt on(Errno errno, String causeAndCure) {
        return on(errno, () -> causeAndCure);
    }

    public Attempt on(Errno errno, Supplier<String> causeAndCure) {
        advice.put(errno, causeAndCure);
        return this;
    }

    /** For the files of sysfs that only root may write or map. */
    public Attempt needingRoot() {
        return on(Errno.EACCES, "permission denied; run as root")
                .on(Errno.EROFS, "sysfs is mounted read-only; run outside the container, or mount /sys writable");
    }

    public <T> T get(Supplier<T> action) {
        try {
            return action.get();
        } catch (SystemCallException e) {
            Errno errno = e.errno().orElse(null);
            Supplier<String> known = advice.get(errno);
            String reason = known == null ? e.getMessage() : known.get() + " (" + errno + ")";
            throw new DeviceException(subject + reason, e);
        }
    }

    public void run(Runnable action) {
        get(() -> {
            action.run();
            return true;
        });
    }

    /** A failure that the kernel reported by other means than errno. */
    public DeviceException failure(String causeAndCure) {
        return new DeviceException(subject + causeAndCure);
    }
}
