package io.iopctl.pci.sysfs;

import static io.iopctl.internal.linux.IommuGroup.VFIO_DRIVER;

import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.linux.Attempt;
import io.iopctl.internal.linux.DeviceFolder;
import io.iopctl.internal.linux.IommuGroup;
import io.iopctl.internal.os.Errno;
import io.iopctl.internal.os.SystemCallException;
import io.iopctl.internal.text.UserFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Changes the kernel driver of one function, and of no other.
 *
 * <p>The state before the first change is kept in the run directory until it is restored. A change that fails is
 * rolled back. Each change returns the driver that is bound afterwards.
 */
public final class DriverBinding {
    /** What to change to. */
    public enum Target {
        VFIO,
        NONE,
        RESTORE
    }

    private final DeviceFolder folder;

    DriverBinding(DeviceFolder folder) {
        this.folder = folder;
    }

    /** Binds vfio-pci, which must be loaded. */
    public Optional<String> toVfio() {
        return change(Target.VFIO);
    }

    /** Unbinds the driver. Any disks behind it vanish from the system. */
    public Optional<String> toNone() {
        return change(Target.NONE);
    }

    /** Goes back to the state before the first change, by this process or another. */
    public Optional<String> restore() {
        return change(Target.RESTORE);
    }

    /** The writes that a change would make, as shell commands. Throws as the change would if it cannot start. */
    public List<String> plan(Target target) {
        BindingState now = BindingState.of(folder);
        return writes(now, goal(target, now)).stream()
                .map(AttributeWrite::toString)
                .toList();
    }

    private Optional<String> change(Target target) {
        BindingState before = BindingState.of(folder);
        BindingState goal = goal(target, before);
        if (!goal.equals(before)) {
            refuseWhileOpen(before, goal);
            boolean first = BindingState.recall(folder).isEmpty();
            if (first) {
                before.remember(folder);
            }
            try {
                reach(goal);
            } catch (RuntimeException e) {
                throw rollBack(before, first, e);
            }
        }
        if (target == Target.RESTORE) {
            BindingState.forget(folder);
        }
        return folder.driver();
    }

    private BindingState goal(Target target, BindingState now) {
        BindingState goal = switch (target) {
            case VFIO -> now.driver().equals(VFIO_DRIVER) ? now : new BindingState(VFIO_DRIVER, VFIO_DRIVER);
            case NONE -> new BindingState("", now.override());
            case RESTORE ->
                BindingState.recall(folder)
                        .orElseThrow(() ->
                                new RefusedException(folder.address() + ": nothing to restore: " + folder.runDirectory()
                                        + " records no earlier `iopctl bind`; it stays " + now.describe()));
        };
        if (!goal.driver().isEmpty() && !goal.driver().equals(now.driver())) {
            checkCanBind(goal.driver());
        }
        return goal;
    }

    /** Better now than after the old driver has let go. */
    private void checkCanBind(String driver) {
        Attempt attempt = new Attempt(folder.address(), "bind " + driver);
        boolean vfio = driver.equals(VFIO_DRIVER);
        if (!Files.isDirectory(folder.host().driver(driver))) {
            throw attempt.failure("the driver is not loaded; run `modprobe " + driver
                    + (vfio ? " disable_idle_d3=1` (the option keeps an idle board awake)" : "`"));
        }
        if (vfio && IommuGroup.of(folder).isEmpty() && !noIommuModeIsOn()) {
            throw attempt.failure(IommuGroup.NO_IOMMU);
        }
    }

    private boolean noIommuModeIsOn() {
        Path option = folder.host().sys().resolve("module/vfio/parameters/enable_unsafe_noiommu_mode");
        return Files.exists(option)
                && UserFiles.decode(UserFiles.read(option, "module option", 16)).startsWith("Y");
    }

    /** Unbinding vfio-pci would block, with no deadline, while anyone has the device open. */
    private void refuseWhileOpen(BindingState before, BindingState goal) {
        Optional<IommuGroup> group = IommuGroup.of(folder);
        if (!before.driver().equals(VFIO_DRIVER) || goal.driver().equals(VFIO_DRIVER) || group.isEmpty()) {
            return;
        }
        try {
            folder.kernel().openReadWrite(group.get().node()).close();
        } catch (SystemCallException e) {
            if (e.is(Errno.EBUSY)) {
                throw new RefusedException(folder.address() + ": cannot unbind vfio-pci: "
                        + group.get().whyBusy());
            }
        }
    }

    private List<AttributeWrite> writes(BindingState from, BindingState to) {
        List<AttributeWrite> writes = new ArrayList<>();
        Path overrideFile = folder.file("driver_override");
        String address = folder.address().toString();
        String override = from.override();
        boolean moves = !from.driver().equals(to.driver());
        boolean binds = moves && !to.driver().isEmpty();
        // The override makes the driver take this function, whatever its own list of IDs says.
        if (binds && !override.equals(to.driver())) {
            override = to.driver();
            writes.add(new AttributeWrite(overrideFile, override));
        }
        if (moves && !from.driver().isEmpty()) {
            writes.add(new AttributeWrite(folder.host().driver(from.driver()).resolve("unbind"), address));
        }
        if (binds) {
            writes.add(new AttributeWrite(folder.host().driver(to.driver()).resolve("bind"), address));
        }
        if (!override.equals(to.override())) {
            writes.add(new AttributeWrite(overrideFile, to.override()));
        }
        return writes;
    }

    private void reach(BindingState goal) {
        Attempt attempt = new Attempt(folder.address(), goal.driver().isEmpty() ? "unbind" : "bind " + goal.driver())
                .needingRoot()
                .on(
                        Errno.EINVAL,
                        goal.driver().equals(VFIO_DRIVER)
                                ? "vfio-pci takes no bridge, and no function outside an IOMMU group; enable the IOMMU"
                                : "the driver refused the function; dmesg may say why");
        for (AttributeWrite write : writes(BindingState.of(folder), goal)) {
            attempt.run(() -> write.perform(folder.kernel()));
        }
        if (!BindingState.of(folder).driver().equals(goal.driver())) {
            throw attempt.failure("the kernel took the request but did not act on it; dmesg may say why");
        }
    }

    private DeviceException rollBack(BindingState before, boolean forget, RuntimeException failure) {
        try {
            reach(before);
        } catch (RuntimeException again) {
            failure.addSuppressed(again);
            return new DeviceException(
                    failure.getMessage() + ". Going back failed too, so it is left "
                            + BindingState.of(folder).describe() + ": try `iopctl bind restore`",
                    failure);
        }
        if (forget) {
            BindingState.forget(folder);
        }
        return new DeviceException(failure.getMessage() + ". It is " + before.describe() + ", as before", failure);
    }
}
