package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.iopctl.driver.internal.Slice;
import io.iopctl.emulator.Emulator;
import io.iopctl.internal.trace.TraceRecorder;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.time.ManualClock;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceTest {
    private static final String SELFTEST = "selftest --full --march-size 1K --json";

    private Iopctl iopctl;
    private Path trace;

    @BeforeEach
    void setUp(@TempDir Path folder) {
        iopctl = new Iopctl(folder);
        trace = folder.resolve("run.trace");
    }

    private Iopctl.Result replay(String command) {
        return iopctl.run(command + " -d", "replay:" + trace);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"timing=real | 0", "layout=8k,firmware=off | 0", "fault=sdma-hang:l2h | 1"})
    void aRecordedSelfTestReplaysWithTheSameResults(String keys, int exit) {
        JsonNode recorded = iopctl.run(SELFTEST + " -d emu:" + keys + " --trace", trace)
                .exits(exit)
                .json();

        Iopctl.Result replayed = replay(SELFTEST).exits(exit);

        assertThat(replayed.err()).isEmpty();
        assertThat(replayed.json()
                        .get("tests")
                        .findValuesAsText("message")
                        .toString()
                        .replace("replay:" + trace, "emu"))
                .isEqualTo(recorded.get("tests").findValuesAsText("message").toString());
    }

    @Test
    void aChangedSelfTestIsCaughtAtItsFirstOtherAccess() throws IOException {
        iopctl.run(SELFTEST + " -d emu --trace", trace).exits(0);

        Iopctl.Result longer = replay(SELFTEST.replace("1K", "2K")).exits(3);

        Matcher place = Pattern.compile("diverges at \\S+:(\\d+): .*asked for 'write bar2:0x200400 32 0x55555555'")
                .matcher(longer.out());
        assertThat(place.find()).as(longer.out()).isTrue();
        assertThat(Files.readAllLines(trace).get(Integer.parseInt(place.group(1)) - 1))
                .contains("read bar2:0x200000 32");
    }

    @Test
    void anotherValueAndAShorterRunAreDivergences() {
        iopctl.run("-d emu poke IMR1 7 --trace", trace).exits(0);

        replay("poke IMR1 7").exits(0);
        replay("poke IMR1 8").fails(3, "the trace has 'write bar0:0x14 32 0x00000007 (IMR1)'", "0x00000008");
        replay("peek ATUVID").fails(3, "diverges");
    }

    @Test
    void anEditedAnswerReachesTheCommandHoweverTheFileWasSaved() throws IOException {
        iopctl.run("-d emu peek OISR --trace", trace).exits(0);
        String edited = Files.readString(trace)
                .replace("= 0x00000000  # OISR", "= 0x00000004 # what if?\n")
                .replace(" ", "\u00A0\t ")
                .replace("\n", "\r\n");
        Files.writeString(trace, edited, StandardCharsets.UTF_16);

        assertThat(replay("peek OISR").text()).isEqualTo("0x00000004");
    }

    @Test
    void accessesThroughABorrowedWindowHaveTheirNames() {
        iopctl.run("-d emu:layout=8k poke GPOD 8 --trace", trace).exits(0);

        assertThat(trace)
                .content()
                .containsSubsequence(
                        "write cfg:0x44 32 0xFFD82000  # IATVR0",
                        "write bar0:0x488 32 0x00000008  # GPOD",
                        "write cfg:0x44 32 0xFF000000  # IATVR0");
    }

    @Test
    void aWriteIsInTheFileBeforeTheDeviceSeesIt() throws IOException {
        List<String> fileAtTheWrite = new ArrayList<>();
        Emulator emulator = Emulator.open("");
        Region watched = new Slice("bar0", emulator.bar(0), 0, 0x2000);
        PciFunction spy = (PciFunction) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {PciFunction.class},
                (proxy, method, args) -> !method.getName().equals("bar")
                        ? method.invoke(emulator, args)
                        : Proxy.newProxyInstance(
                                getClass().getClassLoader(), new Class<?>[] {Region.class}, (region, call, values) -> {
                                    if (call.getName().equals("write")) {
                                        fileAtTheWrite.addAll(Files.readAllLines(trace));
                                    }
                                    return call.invoke(watched, values);
                                }));

        try (PciFunction traced = TraceRecorder.create(trace, new ManualClock(), true)
                .record(spy, (region, offset, width, value) -> "")) {
            traced.bar(0).write32(0x10, 5);
        }

        assertThat(fileAtTheWrite).last().isEqualTo("0.000000 write bar0:0x10 32 0x00000005");
    }

    @Test
    void aBadTraceIsNamed() throws IOException {
        Files.writeString(trace, "hello");
        replay("info").fails(2, "is no trace");
        Files.writeString(trace, "iopctl-trace 2\n");
        replay("info").fails(2, ":1: this is trace format 2");
        iopctl.run("-d emu info --trace", trace.resolve("x")).fails(2, "cannot write the trace");
    }
}
