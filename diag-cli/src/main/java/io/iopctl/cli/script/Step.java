package io.iopctl.cli.script;

import io.iopctl.error.CancelledException;
import java.util.ArrayList;
import java.util.List;

/** A parsed line, or a whole block. */
interface Step {
    void run(Machine machine);

    /** Steps in order, each with the place that is named if it goes wrong. */
    final class Block implements Step {
        private final List<Step> steps = new ArrayList<>();
        private final List<Place> places = new ArrayList<>();

        void add(Place place, Step step) {
            places.add(place);
            steps.add(step);
        }

        boolean isEmpty() {
            return steps.isEmpty();
        }

        @Override
        public void run(Machine machine) {
            CancelledException.throwIfInterrupted();
            for (int i = 0; i < steps.size() && !machine.isReturning(); i++) {
                machine.moveTo(places.get(i));
                steps.get(i).run(machine);
            }
        }
    }
}
