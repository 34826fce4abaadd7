package io.iopctl.cli.station;

import io.iopctl.cli.report.RunRecord;
import io.iopctl.cli.selftest.Outcome;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.cli.selftest.TestResult;
import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.IopException;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One job on one board, from opening it to the finished record. The record files follow each test. */
final class BoardRun {
    private static final Logger LOG = LoggerFactory.getLogger(BoardRun.class);

    /** How stale the files may get while rounds bring no news. */
    private static final Duration SAVE_INTERVAL = Duration.ofSeconds(2);

    private static final String OPENING = "station.open";

    private final Session session;
    private final Job job;
    private final StationOptions options;
    private final RunRecord.Setup setup;
    private final RecordFiles files;
    private final Tally tally;
    private final long mostRounds;
    private final Instant started = now();
    private RunRecord.Subject subject;
    private Deadline nextSave = Deadline.after(Duration.ZERO, Clock.SYSTEM);
    private BiConsumer<TestResult, Long> onNews = (result, round) -> {};

    /** Checks all that can be checked without the board. */
    BoardRun(Session session, Job job, StationOptions options, String device, String fileSuffix) {
        this.session = session;
        this.job = job;
        this.options = options;
        if (session.options().dryRun() && !options.files().isEmpty()) {
            throw new BadInputException("a dry run proves nothing about a board, so it keeps no record files");
        }
        mostRounds = options.mostRounds();
        setup = Provenance.of(job, session, options);
        files = new RecordFiles(options.files(), fileSuffix, setup);
        boolean emulated = session.namedDevice()
                .filter(DeviceSpec.Emulated.class::isInstance)
                .isPresent();
        subject = new RunRecord.Subject(device, Optional.ofNullable(options.serial), emulated);
        tally = new Tally(options.rules(), session.host().clock(), this::added);
    }

    /** The listener gets each test's first result, and later ones that are worse, with their round. */
    RunRecord run(BiConsumer<TestResult, Long> listener) {
        onNews = listener;
        // First of all, so that the last board's pass cannot be taken for this one's.
        files.save(snapshot(false));
        if (open()) {
            rounds();
            // The job may have written a serial number.
            readSerial();
        }
        if (Thread.interrupted()) {
            tally.interrupt();
        }
        try {
            files.save(snapshot(true));
        } catch (IopException e) {
            tally.add(TestResult.of("station.record", Outcome.ERROR, String.valueOf(e.getMessage())));
            saveWhatCanBe(true);
        }
        return snapshot(true);
    }

    /** Whether a result says that the job never began. */
    static boolean isFailureToOpen(TestResult result) {
        return result.name().equals(OPENING);
    }

    private boolean open() {
        try {
            Board board = job.open();
            subject = new RunRecord.Subject(board.name(), subject.serial(), board.isEmulated());
        } catch (IopException e) {
            tally.add(TestResult.of(
                    OPENING,
                    e instanceof CancelledException ? Outcome.ABORT : Outcome.ERROR,
                    String.valueOf(e.getMessage())));
            if (e instanceof BadInputException) {
                saveWhatCanBe(true);
                throw e;
            }
            return false;
        }
        readSerial();
        return true;
    }

    private void rounds() {
        Optional<Deadline> end = Optional.ofNullable(options.duration)
                .map(time -> Deadline.after(time, session.host().clock()));
        job.round(tally);
        while (tally.round() < mostRounds
                && tally.whyStopped().isEmpty()
                && tally.verdict() != Outcome.SKIP
                && end.filter(Deadline::passed).isEmpty()) {
            tally.nextRound();
            job.round(tally);
        }
    }

    private void readSerial() {
        boolean wanted = !files.isEmpty() || session.output().isJson();
        if (!wanted || options.serial != null || tally.isBoardGone() || tally.verdict() == Outcome.ABORT) {
            return;
        }
        try {
            subject = new RunRecord.Subject(subject.device(), job.serial().or(subject::serial), subject.emulated());
        } catch (CancelledException e) {
            tally.interrupt();
        }
    }

    private void added(TestResult result, boolean news) {
        if (!files.isEmpty() && (news || nextSave.passed())) {
            saveWhatCanBe(false);
            nextSave = Deadline.after(SAVE_INTERVAL, Clock.SYSTEM);
        }
        if (news) {
            onNews.accept(result, tally.round());
        }
    }

    /** A full disk must not cut a test short. The last save reports it. */
    private void saveWhatCanBe(boolean finished) {
        try {
            files.save(snapshot(finished));
        } catch (IopException e) {
            LOG.debug("the record was not saved: {}", e.getMessage());
        }
    }

    private RunRecord snapshot(boolean finished) {
        return new RunRecord(
                subject,
                setup,
                started,
                finished ? Optional.of(now()) : Optional.empty(),
                tally.round(),
                finished ? tally.verdict() : Outcome.ABORT,
                tally.entries());
    }

    private static Instant now() {
        return Instant.now().truncatedTo(ChronoUnit.MILLIS);
    }
}
