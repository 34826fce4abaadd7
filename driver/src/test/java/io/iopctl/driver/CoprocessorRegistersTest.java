package io.iopctl.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.regmap.RegisterMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoprocessorRegistersTest {
    @ParameterizedTest
    @ValueSource(strings = {"INTCTL0", "iintsrc3", "IPR7", "TMR1", "wdtcr", "timer"})
    void askingForOneSaysThatAHostCannotReachIt(String name) {
        assertThatThrownBy(() -> CoprocessorRegisters.refuse(name)).hasMessageContaining("a host cannot reach");
    }

    @Test
    void noRegisterOfTheMapIsTakenForOne() {
        assertThat(RegisterMap.chip().units().stream().flatMap(unit -> unit.registers().stream()))
                .isNotEmpty()
                .allSatisfy(register -> CoprocessorRegisters.refuse(register.name()));
    }
}
