package io.iopctl.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Commands from the launcher's start to the JVM's end. Each takes turns with its baseline, and the medians count. */
final class WholeProcesses {
    private static final Path JDK = Path.of(System.getProperty("java.home"), "bin");
    private static final int SCRIPT_READS = 1_000_000;
    private static final int SHELL_READS = 500;

    private WholeProcesses() {}

    static List<Row> peek(Path scratch) throws IOException, InterruptedException {
        return List.of(besideHelloWorld(scratch, 41, 3, "peek", "OISR"));
    }

    static List<Row> selftest(Path scratch) throws IOException, InterruptedException {
        return List.of(besideHelloWorld(scratch, 11, 20, "selftest", "--full"));
    }

    static List<Row> script(Path scratch) throws IOException, InterruptedException {
        Path script = Files.writeString(
                scratch.resolve("loop.iop"),
                "test \"reads\"\nfor i in 1.." + SCRIPT_READS + "\nexpect OISR == 0\nend\nend\n");
        Path registers = Files.write(scratch.resolve("registers"), new byte[4096]);
        String loop = "for ((i = 0; i < " + SHELL_READS + "; i++)); do memtool md -s \"$0\" 0x30+4 || exit; done";
        List<Double> walls = inTurns(11, onEmulator("run", script), new Object[] {"bash", "-c", loop, registers});
        return List.of(new Row(
                "script of a million reads, per read",
                "us",
                walls.get(0) * 1e6 / SCRIPT_READS,
                "shell loop of memtool",
                walls.get(1) * 1e6 / SHELL_READS,
                Row.Goal.fasterBy(3000)));
    }

    static Object[] onEmulator(Object... words) {
        return Stream.concat(Stream.of("./iopctl", "-d", "emu"), Stream.of(words))
                .toArray();
    }

    private static Row besideHelloWorld(Path scratch, int runs, double limit, String... words)
            throws IOException, InterruptedException {
        Path source = Files.writeString(
                scratch.resolve("Hello.java"),
                "class Hello { public static void main(String[] args) { System.out.println(\"Hello\"); } }");
        ProcessTime.of(JDK.resolve("javac"), source);
        List<Double> walls = inTurns(
                runs, onEmulator((Object[]) words), new Object[] {JDK.resolve("java"), "-cp", scratch, "Hello"});
        return new Row(
                String.join(" ", words),
                "ms",
                walls.get(0) * 1e3,
                "hello-world",
                walls.get(1) * 1e3,
                Row.Goal.atMost(limit));
    }

    private static List<Double> inTurns(int runs, Object[] ours, Object[] theirs)
            throws IOException, InterruptedException {
        List<ProcessTime> ourRuns = new ArrayList<>();
        List<ProcessTime> theirRuns = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            ourRuns.add(ProcessTime.of(ours));
            theirRuns.add(ProcessTime.of(theirs));
        }
        return List.of(
                ProcessTime.median(ourRuns).wall(),
                ProcessTime.median(theirRuns).wall());
    }
}
