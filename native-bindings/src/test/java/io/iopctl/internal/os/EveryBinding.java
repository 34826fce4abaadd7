package io.iopctl.internal.os;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a test that takes a {@link Binding} once for each that this JVM offers. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@MethodSource("io.iopctl.internal.os.Binding#offered")
public @interface EveryBinding {}
