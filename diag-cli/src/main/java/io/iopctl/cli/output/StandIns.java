package io.iopctl.cli.output;

import io.iopctl.driver.Target;
import io.iopctl.regmap.Fact;
import io.iopctl.regmap.Grade;
import io.iopctl.regmap.Register;
import java.util.Collection;
import java.util.List;

/** Made-up facts are labelled wherever a result rests on them. */
public final class StandIns {
    private StandIns() {}

    public static boolean among(Collection<? extends Fact> facts) {
        return facts.stream().anyMatch(fact -> fact.grade() == Grade.STAND_IN);
    }

    /** One remark for all the targets whose register or field has a made-up place. */
    public static void note(List<Target> targets, Output output) {
        List<String> names = targets.stream()
                .filter(target -> target instanceof Target.Named named && among(factsOf(named)))
                .map(Target::toString)
                .toList();
        if (!names.isEmpty()) {
            output.note("the place of " + String.join(", ", names) + " is a stand-in, made up for the emulator");
        }
    }

    private static List<Fact> factsOf(Target.Named target) {
        Register register = target.register();
        return target.field().isPresent()
                ? List.of(register, register.field(target.field().get()))
                : List.of(register);
    }
}
