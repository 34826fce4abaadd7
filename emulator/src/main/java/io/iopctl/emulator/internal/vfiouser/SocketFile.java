package io.iopctl.emulator.internal.vfiouser;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.os.Kernel;
import io.iopctl.internal.os.SystemCallException;
import io.iopctl.internal.os.UnixSocket;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/** Makes way for a listening socket, without ever removing anything but the socket of a server that has died. */
public final class SocketFile {
    private static final int FILE_TYPE = 0xF000;
    private static final int SOCKET = 0xC000;

    private SocketFile() {}

    public static UnixSocket.Listener listen(Path path) {
        try {
            if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
                removeStale(path);
            }
            return UnixSocket.listen(Kernel.system(), path);
        } catch (IOException e) {
            throw new BadInputException("cannot listen on " + path + ": " + UserFiles.reason(e), e);
        } catch (SystemCallException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    private static void removeStale(Path path) throws IOException {
        int mode = (Integer) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS);
        if ((mode & FILE_TYPE) != SOCKET) {
            throw new BadInputException(path + " exists and is not a socket: name another path");
        }
        if (isListenedOn(path)) {
            throw new BadInputException("a server is already listening on " + path + ": stop it, or name another path");
        }
        Files.delete(path);
    }

    private static boolean isListenedOn(Path path) throws IOException {
        try (SocketChannel probe = SocketChannel.open(StandardProtocolFamily.UNIX)) {
            // A blocking connect would wait behind the clients of a busy server.
            probe.configureBlocking(false);
            probe.connect(UnixDomainSocketAddress.of(path));
            return true;
        } catch (ConnectException refused) {
            return false;
        }
    }
}
