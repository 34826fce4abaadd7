package io.iopctl.cli.command.peripheral;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.uart.Uart;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.internal.text.Numbers;
import io.iopctl.time.Deadline;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Collects what a port receives, until it is what the user waits for. */
final class UartReply {
    private static final Pattern ESCAPE = Pattern.compile("\\\\(x\\p{XDigit}{2}|.?)", Pattern.DOTALL);
    private static final int LONGEST = 16 << 20;

    @Option(
            names = {"-n", "--count"},
            paramLabel = "BYTES",
            description = "Wait for this many bytes.")
    private @Nullable Integer count;

    @Option(names = "--until", paramLabel = "TEXT", description = "Wait for this text.")
    private @Nullable String until;

    @Option(
            names = {"-t", "--timeout"},
            paramLabel = "TIME",
            description = "How long to listen. Default: 1s.")
    private @Nullable Duration timeout;

    /** One char for each byte. */
    private final StringBuilder received = new StringBuilder();

    private String awaited = "";
    private boolean matched;

    /** Text as UTF-8, with the escapes \r, \n, \t, \e, \\ and \xHH. */
    static byte[] unescape(String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Matcher escape = ESCAPE.matcher(text);
        int from = 0;
        while (escape.find()) {
            bytes.writeBytes(text.substring(from, escape.start()).getBytes(StandardCharsets.UTF_8));
            String code = escape.group(1);
            int simple = code.length() == 1 ? "rnte\\".indexOf(code) : -1;
            if (simple < 0 && code.length() < "xHH".length()) {
                throw new BadInputException(
                        "'" + escape.group() + "' is no escape; use \\r, \\n, \\t, \\e, \\\\ or \\xHH");
            }
            bytes.write(simple >= 0 ? "\r\n\t\033\\".charAt(simple) : HexFormat.fromHexDigits(code.substring(1)));
            from = escape.end();
        }
        bytes.writeBytes(text.substring(from).getBytes(StandardCharsets.UTF_8));
        return bytes.toByteArray();
    }

    /** Checks the options, and forgets any earlier reply. */
    void begin() {
        Subcommand.requireSome("--count", count);
        if ("".equals(until)) {
            throw new BadInputException("--until needs some text to wait for");
        }
        awaited = until == null ? "" : new String(unescape(until), StandardCharsets.ISO_8859_1);
        received.setLength(0);
        matched = false;
    }

    boolean isWanted() {
        return count != null || until != null || timeout != null;
    }

    /** Takes what has arrived, byte by byte so that what follows the awaited end stays in the FIFO. */
    boolean poll(Session session, Uart uart) {
        byte[] next = isComplete() ? new byte[0] : uart.receive(1);
        if (next.length > 0) {
            received.append((char) Byte.toUnsignedInt(next[0]));
            matched = !awaited.isEmpty() && received.indexOf(awaited, received.length() - awaited.length()) >= 0;
            if (!session.output().isJson()) {
                UartConsole.show(session.host(), next);
            }
        }
        return next.length > 0;
    }

    /** Listens, reports, and returns the exit code. */
    int finish(Session session, Uart uart, Json result) {
        Duration patience = Objects.requireNonNullElse(timeout, Duration.ofSeconds(1));
        Deadline deadline = Deadline.after(patience, session.clock());
        boolean more = true;
        while (more && !isComplete()) {
            CancelledException.throwIfInterrupted();
            more = deadline.await(() -> poll(session, uart)) && (!deadline.passed() || patience.isZero());
        }
        boolean met = (count == null && until == null) ? !received.isEmpty() : isComplete();
        List<String> errors = uart.takeErrors().stream().map(Subcommand::label).toList();
        byte[] data = received.toString().getBytes(StandardCharsets.ISO_8859_1);
        session.output()
                .done(result.put("met", met)
                        .put("text", new String(data, StandardCharsets.UTF_8))
                        .put("data", HexFormat.of().formatHex(data))
                        .put("errors", errors));
        if (session.host().terminal() && data.length > 0 && data[data.length - 1] != '\n') {
            session.output().progress("");
        }
        if (!errors.isEmpty()) {
            session.output().note(uart.name() + " saw line errors: " + String.join(", ", errors));
        }
        if (!met) {
            session.output()
                    .note("listened for " + Numbers.time(patience) + " and got " + Numbers.size(data.length)
                            + (until == null ? "" : ", without '" + until + "'"));
        }
        return met && errors.isEmpty() ? ExitCode.OK : ExitCode.FAILED;
    }

    private boolean isComplete() {
        return matched || received.length() >= Objects.requireNonNullElse(count, LONGEST);
    }
}
