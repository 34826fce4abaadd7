package io.iopctl.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String[] BINDINGS = {
        "io.iopctl.pci..", "io.iopctl.internal..", "io.iopctl.error..", "io.iopctl.time.."
    };
    private static final String[] BACK_ENDS = {
        "io.iopctl.pci.*..", "io.iopctl.internal.linux..", "io.iopctl.internal.trace..", "io.iopctl.emulator.."
    };
    private static final String REGMAP = "io.iopctl.regmap..";
    private static final String DRIVER = "io.iopctl.driver..";
    private static final String EMULATOR = "io.iopctl.emulator..";
    private static final String FIRMWARE = "io.iopctl.firmware..";
    private static final String CLI = "io.iopctl.cli..";

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("io.iopctl");

    @Test
    void theBindingsKnowNothingOfTheChip() {
        forbid(BINDINGS, REGMAP, DRIVER, EMULATOR, FIRMWARE, CLI);
    }

    @Test
    void theRegisterMapStandsAlone() {
        forbid(new String[] {REGMAP}, DRIVER, EMULATOR, FIRMWARE, CLI);
    }

    @Test
    void theDriverDoesNotKnowItsBackEnd() {
        forbid(new String[] {DRIVER, FIRMWARE}, BACK_ENDS);
        forbid(new String[] {DRIVER}, FIRMWARE);
    }

    @Test
    void theEmulatorSharesOnlyTheRegisterMap() {
        forbid(new String[] {EMULATOR}, DRIVER, FIRMWARE);
    }

    @Test
    void theSelfTestSeesOnlyTheBus() {
        forbid(new String[] {"io.iopctl.cli.selftest.."}, BACK_ENDS);
        forbid(new String[] {CLI}, "io.iopctl.emulator.internal..");
    }

    @Test
    void onlyTheCommandLinePrints() {
        noClasses()
                .that()
                .resideOutsideOfPackage(CLI)
                .should()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .orShould()
                .dependOnClassesThat()
                .resideInAnyPackage(CLI, "picocli..")
                .check(PRODUCT);
    }

    private static void forbid(String[] from, String... to) {
        noClasses()
                .that()
                .resideInAnyPackage(from)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(to)
                .check(PRODUCT);
    }
}
