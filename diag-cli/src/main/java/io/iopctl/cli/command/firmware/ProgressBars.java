package io.iopctl.cli.command.firmware;

import io.iopctl.cli.session.Host;
import io.iopctl.firmware.update.Progress;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar for each stage, on a terminal. Another thread draws it, so that a stalled terminal cannot stall the flash. */
final class ProgressBars implements Progress, AutoCloseable {
    private static final int COLUMNS = 78;
    private static final int REDRAW_MILLIS = 200;

    private final Host host;
    private @Nullable ProgressBar bar;

    ProgressBars(Host host) {
        this.host = host;
    }

    @Override
    public void advance(String stage, long done, long total) {
        if (!host.terminal()) {
            return;
        }
        if (bar == null || !bar.getTaskName().equals(stage)) {
            close();
            bar = new ProgressBarBuilder()
                    .setTaskName(stage)
                    .setInitialMax(total)
                    .setUnit(" KiB", 1024)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(REDRAW_MILLIS)
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, COLUMNS))
                    .build();
        }
        bar.stepTo(done);
    }

    /** Wipes the bar off, so that something else can be printed. A later stage starts a new one. */
    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            bar = null;
            draw(" ".repeat(COLUMNS) + "\r");
        }
    }

    private void draw(String line) {
        host.err().print("\r" + line);
        host.err().flush();
    }
}
