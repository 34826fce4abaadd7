package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A borrowed window goes back however the borrower ends. */
class BorrowedWindowProcessTest {
    @TempDir
    Path folder;

    private Iopctl iopctl;
    private Child borrower;

    @BeforeEach
    void borrow() throws IOException {
        iopctl = new Iopctl(folder).withBoard("layout=8k");
        iopctl.run("info").exits(0);
        borrower =
                new Child(folder, "-d", "emu:dir=" + folder.resolve("board"), "wait", "sram:0x4000", "1", "-t", "5min");
        borrower.await(() -> target().equals("0xFFE04000"));
    }

    @AfterEach
    void end() {
        borrower.close();
    }

    @Test
    void whileItLastsNobodyElseWritesOrTrustsTheWindow() {
        assertThat(iopctl.run("poke IMR0 1").fails(3, "one writer at a time").err())
                .containsPattern("process \\d+ ");
        iopctl.run("peek OISR").fails(3, "one writer at a time");
    }

    @Test
    void afterASignal() throws InterruptedException {
        assertThat(borrower.kill("TERM")).isEqualTo(130);

        assertThat(target()).isEqualTo("0xFF000000");
    }

    @Test
    void afterKillNineAtTheNextOpen() throws InterruptedException {
        borrower.kill("KILL");
        assertThat(target()).isEqualTo("0xFFE04000");

        iopctl.run("info").exits(0);
        assertThat(target()).isEqualTo("0xFF000000");
        iopctl.run("poke IMR0 1").exits(0);
    }

    /** Read-only, so that looking puts nothing back. */
    private String target() {
        return iopctl.run("peek cfg:0x44 --read-only").text();
    }
}
