package io.iopctl.regmap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuiltInMapTest {
    private final RegisterMap map = RegisterMap.chip();

    @ParameterizedTest
    @CsvSource({
        "atue,142,419,0",
        "atux,84,215,0",
        "gpio,3,3,0",
        "i2c,18,102,0",
        "msi,11,20,0",
        "mu,66,114,1",
        "pbi,12,26,2",
        "pmon,34,96,0",
        "sc,9,16,0",
        "sdma,14,10,10",
        "sgpio,30,146,30",
        "smcu,10,13,10",
        "uart,30,88,0"
    })
    void everyTableIsWhole(String unit, int registers, int fields, int unknownOffsets) {
        List<Register> all = map.unit(unit).registers();

        assertThat(all).hasSize(registers);
        assertThat(all.stream().flatMap(register -> register.knownFields().stream()))
                .hasSize(fields);
        assertThat(all).filteredOn(register -> !register.isKnown()).hasSize(unknownOffsets);
    }

    @ParameterizedTest
    @CsvSource({
        "mu,IDR,0x4020,MANUAL",
        "mu,OISR,0x4030,MANUAL",
        "mu,IRCSR,0x4038,MANUAL",
        "mu,IQP,0x4040,FAMILY",
        "mu,M_MPBAR,0x5800,MANUAL",
        "sdma,L2H_ICAR,0x18238,MANUAL",
        "sdma,L2H_CSR,0x1823C,MANUAL",
        "sdma,H2L_ICAR,0x18288,MANUAL",
        "sdma,H2L_CSR,0x1828C,ASSUMED",
        "atue,PCSR,0x74,MANUAL",
        "i2c,ICR1,0x2520,FAMILY",
        "msi,MSIX_CAP_ID,0xB0,MANUAL"
    })
    void knownRegistersKeepTheirOffsetAndGrade(String unit, String name, long offset, Grade grade) {
        Register register = map.unit(unit).register(name);

        assertThat(register.offset()).isEqualTo(offset);
        assertThat(register.grade()).isEqualTo(grade);
    }

    @Test
    void nothingOverlapsOrOverflows() {
        for (RegisterMap each : List.of(map, RegisterMap.standardPci())) {
            LayoutCheck check = new LayoutCheck(each);
            Stream<Fact> facts = each.units().stream()
                    .filter(unit -> !unit.name().equals("cap"))
                    .flatMap(unit -> unit.facts().stream())
                    .filter(fact -> each == map || fact instanceof Field);

            assertThat(facts.flatMap(fact -> check.problem(fact).stream())).isEmpty();
        }
    }

    @Test
    void aFactIsGradedUnknownExactlyWhenItHasNoNumber() {
        assertThat(map.units().stream().flatMap(unit -> unit.facts().stream())).allSatisfy(fact -> {
            assertThat(fact.grade() == Grade.UNKNOWN).as(fact.qualifiedName()).isNotEqualTo(fact.isKnown());
            assertThat(fact.grade()).isNotIn(Grade.STAND_IN, Grade.USER);
            assertThat(fact.provenance().source()).isNotEmpty();
        });
    }

    @Test
    void anUnknownOffsetNamesItsPageAndTheCure() {
        assertThatThrownBy(() -> map.unit("sdma").register("l2h_bcr").offset())
                .isInstanceOf(UnknownFactsException.class)
                .hasMessageContainingAll("L2H_BCR offset (p449)", "regs gaps sdma");
    }

    @Test
    void aCoprocessorRegisterIsOutOfReach() {
        assertThatThrownBy(() -> map.unit("mu").register("IMIPR0").offset()).hasMessageContaining("cannot reach");
    }
}
