package io.iopctl.internal.os;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a main class interpreted, with the binding chosen as a user would choose it. */
final class ChildJvm {
    private ChildJvm() {}

    /** Returns stdout and stderr together, without the warning that is the price of the incubator. */
    static String run(Binding binding, Class<?> main, String argument) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xint",
                "--enable-native-access=ALL-UNNAMED"));
        if (binding == Binding.INCUBATOR) {
            command.add("--add-modules=jdk.incubator.foreign");
        }
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName(), argument));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().remove("JAVA_TOOL_OPTIONS");
        builder.environment().put("IOPCTL_BINDING", binding == Binding.JNA ? "jna" : "panama");
        return new String(builder.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .replace("WARNING: Using incubator modules: jdk.incubator.foreign\n", "");
    }
}
