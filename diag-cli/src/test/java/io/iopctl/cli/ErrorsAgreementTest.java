package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.driver.Board;
import io.iopctl.driver.config.Express;
import io.iopctl.driver.health.ErrorLog;
import io.iopctl.driver.health.ErrorLogs;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.dump.DumpFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The error logs and the link of every function in the sample dumps, against lspci's decoding. */
class ErrorsAgreementTest {
    /** Our names for lspci's flags. */
    private static final Map<String, String> FLAGS = Map.of(
            "DevSta",
            "CorrErr=CORRECTABLE_DETECTED NonFatalErr=NONFATAL_DETECTED FatalErr=FATAL_DETECTED UnsupReq=UR_DETECTED",
            "UESta",
            "DLP=DATA_LINK_PROTOCOL SDES=SURPRISE_DOWN TLP=POISONED_TLP FCP=FLOW_CONTROL CmpltTO=COMPLETION_TIMEOUT"
                    + " CmpltAbrt=COMPLETER_ABORT UnxCmplt=UNEXPECTED_COMPLETION RxOF=RECEIVER_OVERFLOW"
                    + " MalfTLP=MALFORMED_TLP ECRC=ECRC UnsupReq=UNSUPPORTED_REQUEST ACSViol=ACS_VIOLATION",
            "CESta",
            "RxErr=RECEIVER_ERROR BadTLP=BAD_TLP BadDLLP=BAD_DLLP Rollover=REPLAY_ROLLOVER Timeout=REPLAY_TIMEOUT"
                    + " AdvNonFatalErr=ADVISORY_NONFATAL");

    @TempDir
    Path folder;

    @Test
    void theSamplesDecodeAsInLspci() throws IOException {
        int withAer = 0;
        for (Path sample : Tools.samples("lspci")) {
            withAer += compare(sample);
        }
        assertThat(withAer).isPositive();
    }

    /** The samples set few error bits, so this sets them at random in the emulator's dump. */
    @Test
    void randomErrorBitsDecodeAsInLspci() throws IOException {
        Random random = new Random(1);
        List<String> rows = new Iopctl(folder)
                .run("config dump -d emu")
                .text()
                .lines()
                .skip(1)
                .toList();
        StringBuilder dump = new StringBuilder();
        for (int bus = 1; bus <= 24; bus++) {
            byte[] status = new byte[40];
            random.nextBytes(status);
            String bytes = HexFormat.ofDelimiter(" ").formatHex(status);
            dump.append("%02x:00.0 board\n".formatted(bus));
            for (String row : rows) {
                dump.append(
                                switch (row.substring(0, 4)) {
                                    case "100:" -> row.substring(0, 17) + bytes.substring(0, 35);
                                    case "110:" -> "110: " + bytes.substring(36, 83);
                                    case "120:" -> "120: " + bytes.substring(84) + row.substring(40);
                                    default -> row;
                                })
                        .append('\n');
            }
        }
        assertThat(compare(Files.writeString(folder.resolve("random.txt"), dump)))
                .isEqualTo(24);
    }

    private static int compare(Path dump) {
        Map<String, String> listings = new HashMap<>();
        for (String listing : Tools.run("lspci", "-F", dump, "-vvvDn").split("\n\n")) {
            listings.put(listing.split(" ")[0], listing);
        }
        int withAer = 0;
        for (PciFunction function : DumpFile.read(dump)) {
            try (Board board = Board.open(function)) {
                String lspci = listings.get(function.address().toString());
                Map<String, ErrorLog> logs = new HashMap<>();
                new ErrorLogs(board)
                        .read()
                        .logs()
                        .forEach(log -> logs.put(log.register().name(), log));
                compareFlags(lspci, "DevSta", logs.get("DEVSTA"));
                compareFlags(lspci, "CESta", logs.get("COR_STATUS"));
                compareFlags(lspci, "UESta", logs.get("UNCOR_STATUS"));
                compareLink(lspci, board);
                if (logs.containsKey("UNCOR_STATUS")) {
                    compareFirstError(lspci, logs.get("UNCOR_STATUS"));
                    withAer++;
                }
            }
        }
        return withAer;
    }

    private static void compareFlags(String lspci, String label, ErrorLog log) {
        assertThat(log != null).as("%s in %s", label, lspci).isEqualTo(lspci.contains("\t" + label + ":"));
        if (log == null) {
            return;
        }
        for (String pair : FLAGS.get(label).split(" ")) {
            String flag = pair.split("=")[0];
            Optional<ErrorLog.Entry> ours = log.errors().stream()
                    .filter(error -> error.field().name().equals(pair.split("=")[1]))
                    .findFirst();
            assertThat(ours.isPresent()).as("%s in %s", pair, lspci).isEqualTo(isSet(lspci, label, flag));
            if (ours.isPresent() && !label.equals("DevSta")) {
                assertThat(ours.get().remarks().contains("masked"))
                        .isEqualTo(isSet(lspci, label.replace("Sta", "Msk"), flag));
                assertThat(ours.get().remarks().contains("fatal"))
                        .isEqualTo(label.equals("UESta") && isSet(lspci, "UESvrt", flag));
            }
        }
    }

    private static void compareFirstError(String lspci, ErrorLog log) {
        long first =
                1L << Integer.parseInt(after(lspci, "First Error Pointer: ").substring(0, 2), 16);
        log.errors()
                .forEach(error -> assertThat(error.remarks().contains("first"))
                        .isEqualTo(error.field().isSet(first)));
        String header = after(lspci, "HeaderLog: ");
        if ((log.value() & first) != 0 && !header.matches("[0 ]*")) {
            assertThat(log.details().get("header").replace("0x", "")).isEqualToIgnoringCase(header);
        }
    }

    private static void compareLink(String lspci, Board board) {
        if (lspci.contains("\tLnkSta:")) {
            Express link = board.config().express().orElseThrow();
            assertThat(after(lspci, "LnkSta:").replaceAll(" \\(\\w+\\)", ""))
                    .isEqualTo("Speed " + link.speed().replace(" ", "") + ", Width x" + link.width());
            assertThat(after(lspci, "LnkCap:"))
                    .contains(
                            "Speed " + link.speedCapable().replace(" ", "") + ", Width x" + link.widthCapable() + ",");
        }
    }

    private static boolean isSet(String lspci, String label, String flag) {
        return List.of(after(lspci, label + ":").split(" ")).contains(flag + "+");
    }

    private static String after(String text, String label) {
        return text.substring(text.indexOf(label) + label.length())
                .lines()
                .findFirst()
                .orElseThrow()
                .strip();
    }
}
