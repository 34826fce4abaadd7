package io.iopctl.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.BadInputException;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
    @ParameterizedTest
    @CsvSource({
        "31,31",
        "0x1F,31",
        "0X1f,31",
        "1Fh,31",
        "0b101,5",
        "0b1h,177",
        "0x20_0000,2097152",
        "4K,4096",
        "1MiB,1048576",
        "0,0",
        "0xFFFFFFFFFFFFFFFF,-1"
    })
    void readsEveryForm(String text, long value) {
        assertThat(Numbers.parse(text)).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource({
        "1F,ambiguous",
        "010,ambiguous",
        "-1,not a number",
        "0x,not a number",
        "'',not a number",
        "1.5,not a number",
        "0x1_0000_0000_0000_0000,64 bits",
        "99999999999G,64 bits"
    })
    void refusesTheRest(String text, String reason) {
        assertThatThrownBy(() -> Numbers.parse(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @CsvSource({"100ms,100000000", "1.5s,1500000000", "20us,20000", "2min,120000000000", "0,0"})
    void readsTimes(String text, long nanos) {
        assertThat(Numbers.parseTime(text)).isEqualTo(Duration.ofNanos(nanos));
    }
}
