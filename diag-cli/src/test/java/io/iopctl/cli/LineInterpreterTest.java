package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.cli.command.Dispatcher;
import io.iopctl.cli.script.LineInterpreter;
import io.iopctl.cli.session.GlobalOptions;
import io.iopctl.cli.session.Host;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Location;
import io.iopctl.error.BadInputException;
import io.iopctl.pci.sysfs.Sysfs;
import io.iopctl.time.ManualClock;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LineInterpreterTest implements LineInterpreter.Display {
    private final List<String> shown = new ArrayList<>();
    private final StringWriter printed = new StringWriter();
    private Session session;
    private LineInterpreter interpreter;

    @BeforeEach
    void setUp(@TempDir Path folder) {
        PrintWriter out = new PrintWriter(printed, true);
        Host host = new Host(
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                out,
                Map.of("IOPCTL_DEVICE", "emu:layout=8k"),
                false,
                Sysfs.at(folder),
                new ManualClock());
        session = new Session(host, new GlobalOptions(), out);
        interpreter = new LineInterpreter(session, new Dispatcher(session), this);
    }

    @org.junit.jupiter.api.AfterEach
    void close() {
        session.close();
    }

    @Override
    public void register(Location location) {
        shown.add(location.name());
    }

    @Override
    public void assign(Location location, long value) {
        location.write(value);
        shown.add(location.name() + "=" + value);
    }

    @Override
    public void value(long value) {
        shown.add(Long.toUnsignedString(value));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            1 + 2 * 3;                  7
            1 << 2 + 1;                 8
            6 & 3 == 3;                 0
            10 - 3 - 2;                 5
            1 | 2 ^ 3 & 5;              3
            -1;                         18446744073709551615
            -1 > 1;                     1
            -1 / 2;                     9223372036854775807
            -1 >> 63;                   1
            1 << 64;                    0
            0 && 1 / 0;                 0
            0 ? 1 : 2 ? 3 : 4;          3
            !5 + ~~4K % 1Fh;            4
            len("é${10 * 10}");         4
            hex(255) == "0xFF";         1
            atuvid + 0;                 32902
            $(peek ATUVID) == 0x8086;   1
            $(info)[0].vendor + 0;      32902
            """)
    void expressionsFollowCOnUnsignedNumbers(String expression, String value) {
        assertThat(interpreter.execute(expression)).isZero();
        assertThat(shown).containsExactly(value);
    }

    @Test
    void registersAndAssignmentsGoToTheDisplay() {
        List.of("OISR", "OIMR.DOORBELL = 1", "let at = 0x100", "sram:(at + 4) = 7", "sram:0x104 + 1")
                .forEach(interpreter::execute);
        assertThat(shown.subList(0, 2)).containsExactly("OISR", "OIMR.DOORBELL=1");
        assertThat(shown.get(3)).isEqualTo("8");
        assertThat(interpreter.variables()).containsExactly("at");
    }

    @Test
    void aDefLastsAndCanCallItself() {
        String definition = "def fib(n)\n if n < 2\n  return n\n end\n let a = fib(n - 1)\n return fib(n - 2) + a";
        assertThat(LineInterpreter.needsMore(definition)).isTrue();
        assertThat(LineInterpreter.needsMore(definition + "\nEND")).isFalse();
        interpreter.execute(definition + "\nend");
        assertThatThrownBy(() -> interpreter.execute("def fib(n)\n(\nend")).isInstanceOf(BadInputException.class);
        interpreter.execute("fib(10)");
        assertThat(shown).containsExactly("55");
    }

    @Test
    void aVariableDoesNotHideARegister() {
        interpreter.execute("let atuvid = 1\natuvid + ATUVID");
        assertThat(shown).containsExactly("32903");
    }

    @Test
    void aFailureSaysWhatWasSeen() {
        assertThat(interpreter.execute("for i in 3..4\nexpect ATUVID == i \"odd\"\nend"))
                .isEqualTo(1);
        assertThat(interpreter.execute("wait ODR == 4 timeout 1s")).isEqualTo(1);
        assertThat(interpreter.execute("wait ODR != 0 --timeout 1ms")).isEqualTo(1);
        assertThat(printed.toString())
                .contains(
                        "odd: expected ATUVID == i, with ATUVID = 0x8086, i = 3",
                        "waited 1s for ODR == 4, with ODR = 0x0");
    }

    @Test
    void aMistakeIsPointedOutBeforeAnythingRuns() {
        assertThatThrownBy(() -> interpreter.execute("OIMR = 0\nexpect OISRR == 1"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("did you mean OISR")
                .hasMessageEndingWith("\n  expect OISRR == 1\n         ^");
        assertThat(session.openBoard()).isEmpty();
    }
}
