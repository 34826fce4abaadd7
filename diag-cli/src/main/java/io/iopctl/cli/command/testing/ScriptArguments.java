package io.iopctl.cli.command.testing;

import io.iopctl.cli.script.Plan;
import io.iopctl.cli.script.Sources;
import io.iopctl.error.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The script that {@code run} and {@code check} take, and its parameters. */
final class ScriptArguments {
    @Parameters(paramLabel = "SCRIPT", description = "The script's file.")
    private Path file;

    @Option(names = "--param", paramLabel = "NAME=VALUE", description = "Set one of its parameters. Repeatable.")
    private List<String> settings = new ArrayList<>();

    Plan.Request request(List<String> only) {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (String setting : settings) {
            String[] sides = setting.split("=", 2);
            if (sides.length < 2) {
                throw new BadInputException("--param takes NAME=VALUE, not '" + setting + "'");
            }
            parameters.put(sides[0], sides[1]);
        }
        return new Plan.Request(file, new Sources(), parameters, only);
    }
}
