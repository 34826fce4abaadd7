/** The device's side of the vfio-user protocol, by which QEMU uses a PCI function in another process. */
@NullMarked
package io.iopctl.emulator.internal.vfiouser;

import org.jspecify.annotations.NullMarked;
