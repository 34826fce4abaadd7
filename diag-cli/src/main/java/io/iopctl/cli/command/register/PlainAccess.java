package io.iopctl.cli.command.register;

import io.iopctl.cli.session.Session;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Numbers;
import java.util.List;
import java.util.Optional;

/**
 * A {@code peek} or {@code poke} without options. Shell loops and scripts are made of these, and setting picocli up
 * takes longer than all the rest of one. Anything else, a mistake included, is left to picocli.
 */
public final class PlainAccess {
    private PlainAccess() {}

    public static Optional<Runnable> parse(List<String> words, Session session) {
        if (words.size() < 2 || words.get(1).startsWith("-")) {
            return Optional.empty();
        }
        if (words.size() == 2 && words.get(0).equals("peek")) {
            return Optional.of(new PeekCommand(session, words.get(1)));
        }
        if (words.size() == 3 && words.get(0).equals("poke")) {
            try {
                return Optional.of(new PokeCommand(session, words.get(1), Numbers.parse(words.get(2))));
            } catch (BadInputException e) {
                return Optional.empty();
            }
        }
        return Optional.empty();
    }
}
