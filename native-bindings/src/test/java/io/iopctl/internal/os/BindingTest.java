package io.iopctl.internal.os;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;

class BindingTest {
    @Test
    @EnabledForJreRange(minVersion = 22)
    void panamaIsTheDefaultFromJava22() {
        assertThat(Binding.offered()).containsExactly(Binding.PANAMA, Binding.JNA);
        assertThat(Binding.choose(null)).isEqualTo(Binding.PANAMA);
        assertThat(Binding.choose(" JNA ")).isEqualTo(Binding.JNA);
    }

    @Test
    @EnabledForJreRange(minVersion = 17, maxVersion = 17)
    void theIncubatorIsOptInOnJava17() {
        assertThat(Binding.offered()).containsExactly(Binding.JNA, Binding.INCUBATOR);
        assertThat(Binding.choose("")).isEqualTo(Binding.JNA);
        assertThat(Binding.choose("panama")).isEqualTo(Binding.INCUBATOR);
    }

    @Test
    void anUnknownBindingIsRefusedWithTheChoices() {
        assertThatThrownBy(() -> Binding.choose("jni"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("IOPCTL_BINDING", "'jni'", "panama or jna");
    }
}
