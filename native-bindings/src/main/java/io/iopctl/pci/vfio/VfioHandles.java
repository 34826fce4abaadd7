package io.iopctl.pci.vfio;

import io.iopctl.internal.Cleanup;
import io.iopctl.internal.linux.Attempt;
import io.iopctl.internal.linux.DeviceFolder;
import io.iopctl.internal.linux.IommuGroup;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Errno;
import io.iopctl.internal.os.Kernel;
import io.iopctl.internal.os.Struct;
import java.nio.charset.StandardCharsets;

/** The opening sequence of the kernel's vfio.rst: container, group, IOMMU, device. */
record VfioHandles(Descriptor container, Descriptor device, boolean hasIommu) {
    private static final String BIND = "run `iopctl bind vfio`";
    private static final String LOAD_TYPE1 = "VFIO has no IOMMU driver; run `modprobe vfio_iommu_type1`";

    /** Leaves the closing of each descriptor with {@code cleanup}. */
    static VfioHandles open(String name, DeviceFolder folder, Cleanup cleanup) {
        IommuGroup group = boundGroup(name, folder);
        Kernel kernel = folder.kernel();
        Descriptor container = new Attempt(name, "open " + group.containerNode())
                .on(Errno.ENOENT, "it does not exist; run `modprobe vfio`, or pass /dev/vfio to the container")
                .on(Errno.EACCES, "permission denied; run as root, or give the node its usual mode, 0666")
                .get(() -> kernel.openReadWrite(group.containerNode()));
        cleanup.add(container::close);
        int iommuType = iommuType(name, group, container);

        Descriptor groupFile = openGroup(name, group, kernel);
        cleanup.add(groupFile::close);
        attach(name, group, groupFile, container);
        new Attempt(name, "set up the IOMMU")
                .on(
                        Errno.EPERM,
                        "the host has no interrupt remapping; enable it in the firmware setup, or load"
                                + " vfio_iommu_type1 with allow_unsafe_interrupts=1")
                .on(Errno.ENODEV, LOAD_TYPE1)
                .run(() -> container.ioctl(Uapi.SET_IOMMU, iommuType));

        byte[] address = (folder.address() + "\0").getBytes(StandardCharsets.US_ASCII);
        int fd = new Attempt(name, "open the function")
                .on(Errno.ENODEV, "it has left IOMMU group " + group.number() + " or vfio-pci; " + BIND)
                .on(Errno.EINVAL, "the group has no IOMMU set up; dmesg may say why")
                .on(Errno.EAGAIN, VfioFunction.LOCKED)
                .get(() -> groupFile.ioctl(Uapi.GROUP_GET_DEVICE_FD, address));
        Descriptor device = kernel.adopt(fd, name);
        cleanup.add(device::close);
        return new VfioHandles(container, device, !group.isUnprotected());
    }

    private static IommuGroup boundGroup(String name, DeviceFolder folder) {
        Attempt attempt = new Attempt(name, "open the function");
        String driver = folder.driver().orElse("no driver");
        if (!driver.equals(IommuGroup.VFIO_DRIVER)) {
            throw attempt.failure("it is bound to " + driver + ", not to vfio-pci; " + BIND);
        }
        return IommuGroup.of(folder).orElseThrow(() -> attempt.failure(IommuGroup.NO_IOMMU));
    }

    private static int iommuType(String name, IommuGroup group, Descriptor container) {
        Attempt attempt = new Attempt(name, "use VFIO");
        int version = attempt.get(() -> container.ioctl(Uapi.GET_API_VERSION, 0));
        if (version != Uapi.API_VERSION) {
            throw attempt.failure("the kernel has version " + version + " of its interface; use sysfs");
        }
        int type = group.isUnprotected() ? Uapi.NOIOMMU_IOMMU : Uapi.TYPE1V2_IOMMU;
        if (attempt.get(() -> container.ioctl(Uapi.CHECK_EXTENSION, type)) == 0) {
            throw attempt.failure(LOAD_TYPE1);
        }
        return type;
    }

    private static Descriptor openGroup(String name, IommuGroup group, Kernel kernel) {
        return new Attempt(name, "open " + group.node())
                .on(
                        Errno.ENOENT,
                        "it exists only while the function is bound to vfio-pci; " + BIND
                                + ", or pass the node to the container")
                .on(Errno.EACCES, "permission denied; run as root, or have root run `chown $USER " + group.node() + "`")
                .on(Errno.EBUSY, group::whyBusy)
                .on(
                        Errno.EPERM,
                        group.isUnprotected()
                                ? "no-IOMMU mode needs CAP_SYS_RAWIO; run as root"
                                : "a security policy forbids it; allow this process the node")
                .get(() -> kernel.openReadWrite(group.node()));
    }

    private static void attach(String name, IommuGroup group, Descriptor groupFile, Descriptor container) {
        Attempt attempt = new Attempt(name, "take over the IOMMU group").on(Errno.EPERM, group::whyNotViable);
        byte[] status =
                attempt.get(() -> Requests.query(groupFile, Uapi.GROUP_GET_STATUS, Requests.of(Uapi.GROUP_STATUS)));
        if ((Uapi.GROUP_FLAGS.get(status) & Uapi.GROUP_FLAGS_VIABLE) == 0) {
            throw attempt.failure(group.whyNotViable());
        }
        byte[] containerFd = new byte[Integer.BYTES];
        Struct.set(containerFd, 0, Integer.BYTES, container.number());
        attempt.run(() -> groupFile.ioctl(Uapi.GROUP_SET_CONTAINER, containerFd));
    }
}
