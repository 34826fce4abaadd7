package io.iopctl.driver.pmmr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.driver.i2c.Eeprom;
import io.iopctl.driver.i2c.EepromType;
import io.iopctl.driver.i2c.I2c;
import io.iopctl.driver.uart.BaudRate;
import io.iopctl.driver.uart.Frame;
import io.iopctl.driver.uart.Uart;
import io.iopctl.pci.Region;
import io.iopctl.pci.testing.Qtest;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The I2C and UART drivers against QEMU's models of the PXA255, an XScale with the same two units. */
@Timeout(60)
class QemuModelsTest {
    private static final String PXA_I2C = """
            unit i2c
            register IBMR1 offset=0x1680
            register IDBR1 offset=0x1688
            register ICR1 offset=0x1690
            register ISR1 offset=0x1698
            register ISAR1 offset=0x16A0
            """;

    @TempDir
    static Path folder;

    private static Qtest qemu;

    @BeforeAll
    static void start() throws IOException {
        Path flash = Files.write(folder.resolve("flash"), new byte[16 << 20]);
        qemu = Qtest.start(
                "arm",
                "-M",
                "connex",
                "-S",
                "-drive",
                "if=pflash,format=raw,file=" + flash,
                "-device",
                "at24c-eeprom,bus=i2c-bus.0,address=0x50,rom-size=4096",
                "-device",
                "at24c-eeprom,bus=i2c-bus.0,address=0x54,rom-size=4096,writable=off",
                "-serial",
                "unix:" + folder.resolve("line") + ",server=on,wait=off");
    }

    @AfterAll
    static void stop() {
        if (qemu != null) {
            qemu.close();
        }
    }

    @Test
    void aScanFindsExactlyTheEeproms() {
        assertThat(i2c().scan(0x08, 0x77)).containsExactly(0x50, 0x54);
        assertThatThrownBy(() -> i2c().read(0x51, 1)).hasMessageContaining("nothing answers at 0x51");
    }

    @Test
    void anEepromIsWrittenByPagesAndReadBackWithARepeatedStart() {
        Eeprom eeprom = new Eeprom(i2c(), 0x50, EepromType.named("24c32"), Clock.SYSTEM);
        byte[] data = random(100);

        assertThat(eeprom.write(0x1F0, data)).isEqualTo(4);

        assertThat(eeprom.verify(0x1F0, data)).isEmpty();
        assertThat(i2c().read(0x50, new byte[] {0x02, 0x00}, 2)).containsExactly(data[16], data[17]);
        assertThat(eeprom.write(0x1F0, data)).isZero();
    }

    @Test
    void aWriteProtectedEepromFailsToVerify() {
        Eeprom eeprom = new Eeprom(i2c(), 0x54, EepromType.named("24c32"), Clock.SYSTEM);
        byte[] data = {0x5A};

        eeprom.write(7, data);

        assertThat(eeprom.verify(7, data).orElseThrow().offset()).isEqualTo(7);
    }

    @Test
    void theUartLoopsBackAndKeepsItsSettings() {
        Uart uart = uart();
        uart.configure(settings(4800, "7E2"));

        assertThat(uart.testLoop(settings(115_200, "8N1"), random(64))).isEmpty();

        assertThat(uart.rate().divisor()).isEqualTo(434);
        assertThat(uart.frame().label()).isEqualTo("7E2");
    }

    @Test
    void theUartSendsToItsLineAndReceivesFromIt() throws IOException {
        Uart uart = uart();
        uart.configure(settings(115_200, "8N1"));
        byte[] data = random(100);
        try (SocketChannel line = SocketChannel.open(UnixDomainSocketAddress.of(folder.resolve("line")))) {
            line.write(ByteBuffer.wrap(data));
            ByteArrayOutputStream received = new ByteArrayOutputStream();
            Deadline.after(Duration.ofSeconds(30), Clock.SYSTEM).await(() -> {
                received.writeBytes(uart.receive(data.length));
                return received.size() >= data.length;
            });
            assertThat(received.toByteArray()).isEqualTo(data);

            uart.send(data);

            assertThat(Channels.newInputStream(line).readNBytes(data.length)).isEqualTo(data);
            assertThat(uart.takeErrors()).isEmpty();
        }
    }

    /** QEMU has no wires and shows both lines low on an idle bus, so the monitor register alone is replaced. */
    private static I2c i2c() {
        Region model = qemu.memory(0x4030_0000L, 0x80000);
        Region withIdleLines = (Region) Proxy.newProxyInstance(
                Region.class.getClassLoader(),
                new Class<?>[] {Region.class},
                (proxy, method, arguments) -> method.getName().equals("read") && arguments[0].equals(0x1680L)
                        ? (Object) 0x3L
                        : method.invoke(model, arguments));
        return new I2c(Bench.over(withIdleLines, PXA_I2C, Clock.SYSTEM), 1);
    }

    private static Uart uart() {
        return new Uart(Bench.over(qemu.memory(0x4010_0000L - 0x2340, 0x80000), "", Clock.SYSTEM), 1);
    }

    private static Uart.Settings settings(int baud, String frame) {
        return new Uart.Settings(BaudRate.nearest(baud, RegisterMap.chip()), Frame.parse(frame));
    }

    private static byte[] random(int length) {
        byte[] data = new byte[length];
        new Random(4138).nextBytes(data);
        return data;
    }
}
