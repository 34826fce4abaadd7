package io.iopctl.pci.vfio;

import io.iopctl.internal.linux.Host;
import io.iopctl.internal.os.Errno;
import io.iopctl.internal.os.Kernel;
import io.iopctl.internal.os.SystemCalls;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;

/** The real kernel, except that it maps no BAR: that makes the back end fall back to pread and pwrite. */
public final class UnmappedVfio {
    private UnmappedVfio() {}

    public static PciFunction open(PciAddress address) {
        Kernel real = Kernel.system();
        InvocationHandler handler =
                (proxy, method, arguments) -> method.getName().equals("mmap") && (int) arguments[4] >= 0
                        ? (Object) (long) -Errno.EINVAL.number()
                        : method.invoke(real.calls(), arguments);
        Kernel kernel = real.with((SystemCalls) Proxy.newProxyInstance(
                SystemCalls.class.getClassLoader(), new Class<?>[] {SystemCalls.class}, handler));
        Host host = Host.at(Host.SYS);
        return Vfio.open(new Host(host.sys(), host.dev(), host.run(), false, () -> kernel), address);
    }
}
