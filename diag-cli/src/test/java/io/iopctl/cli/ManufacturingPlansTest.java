package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.iopctl.cli.station.FaultSampler;
import io.iopctl.emulator.FaultCatalog;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ManufacturingPlansTest {
    private static final String QUICK = " --param march=4K --param flash_blocks=1";

    @TempDir
    private Path folder;

    private Iopctl iopctl;

    @BeforeEach
    void setUp() {
        iopctl = new Iopctl(folder);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "layout=bringup",
                "layout=8k,flash=amd8",
                "layout=2m,bus=pcix,firmware=off",
                "layout=8k,windows=locked",
                "layout=2m,windows=locked,queues=off"
            })
    void aHealthyBoardPassesEveryPlan(String keys) {
        for (Iopctl.Result run : List.of(
                plan("incoming", "--read-only -d emu:" + keys),
                plan("production", "-d emu:" + keys + QUICK),
                plan("burn-in", "--repeat 2 --param march=4K -d emu:" + keys))) {
            assertThat(run.exits(0).err()).doesNotContain("emulator:");
        }
    }

    @Test
    void provisioningLeavesTheImageAndTheSerialNumberOnTheBoard() {
        Path image = iopctl.withBoard("").write("image.bin", "firmware\0\1".repeat(100));
        String options = "--json --param serial=A0042 --param image=" + image;
        JsonNode record = plan("provision", options).exits(0).json();
        assertThat(record.get("serial").asText()).isEqualTo("A0042");
        iopctl.run("flash verify", image).exits(0);
        iopctl.run("i2c eeprom verify 1 0x50 24c02", iopctl.write("serial.bin", "A0042\0"))
                .exits(0);
    }

    /** With one flash block, to be quick, so that a fault in another must be listed. */
    @Test
    void coverageTriesEveryKindAndListsWhatWouldShip() {
        JsonNode coverage = plan("production", "--json --fault-coverage --samples 1" + QUICK)
                .exits(1)
                .json();
        assertThat(coverage.get("faults")).hasSameSizeAs(FaultCatalog.all());
        assertThat(Iopctl.elements(coverage.get("shipped")).stream()
                        .map(fault -> fault.asText().split(":")[0]))
                .containsExactlyInAnyOrder("flash-stuck", "flash-locked");
        Scripts.run(iopctl, "--fault-coverage", "expect 0").fails(3, "does not pass a healthy");
    }

    @ParameterizedTest
    @CsvSource({
        "flash-stuck:0x212345:6:1,     flash-stuck,   address,  0x212345",
        "flash-locked:16,              flash-locked,  address,  0x200000",
        "aer:unsupported-request,      aer,           error,    UNSUPPORTED_REQUEST",
        "sram-coupling:0x40:3:0x40:9,  sram-coupling, bit2,     3",
        "sram-coupling:0x90:3:0xF8000:9, sram-coupling, address2, 0x90",
        "sram-ecc:0xF1230,             sram-ecc,      address,  0xF1230"
    })
    void theProductionPlanLocatesAwkwardFaults(String fault, String kind, String key, String value) {
        JsonNode record = plan("production", "--json -d emu:fault=" + fault + QUICK)
                .exits(1)
                .json();
        assertThat(record.findValues("diagnosis").stream().filter(found -> !found.isNull()))
                .isNotEmpty()
                .allSatisfy(found -> assertThat(List.of(
                                found.get("kind").asText(), found.get(key).asText()))
                        .containsExactly(kind, value));
    }

    /** {@code -Diopctl.faults.samples=30} makes 222 faults of it. */
    @Test
    void randomFaultsOfTheHostInterfaceAreLocatedExactly() {
        FaultSampler sampler = new FaultSampler(2);
        List<FaultSampler.Fault> faults = FaultCatalog.all().stream()
                .filter(kind -> kind.syntax().matches("(sram|doorbell|vector|sdma)-.*"))
                .flatMap(kind -> sampler.sample(kind, Integer.getInteger("iopctl.faults.samples", 2)).stream())
                .toList();
        assertThat(faults).isNotEmpty().allSatisfy(fault -> {
            JsonNode record = plan("production", "--json --only mu,sram,irq,sdma -d emu:fault=" + fault.text())
                    .exits(1)
                    .json();
            assertThat(record.findValues("diagnosis").stream().filter(found -> !found.isNull()))
                    .as(fault.text())
                    .isNotEmpty()
                    .allSatisfy(found -> {
                        assertThat(found.get("kind").asText()).isEqualTo(fault.kind());
                        fault.place()
                                .forEach((key, value) ->
                                        assertThat(found.path(key).asText()).isEqualTo(value));
                    });
        });
    }

    @Test
    void thePageMapsEachFailingBit() {
        String device = "emu:fault=sram-stuck:0x40:3:1,fault=sram-stuck:0xC0000:30:0";
        Path page = folder.resolve("r.html");
        iopctl.run("selftest --full --only sram -d " + device + " --html", page).exits(1);
        assertThat(Scripts.read(page)).contains("sram:0x40: bit 3", "sram:0xC0000: bit 30", "emulated");
    }

    private Iopctl.Result plan(String name, String options) {
        return iopctl.run("run " + options, Scripts.PLANS.resolve(name + ".iop"));
    }
}
