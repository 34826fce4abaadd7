package io.iopctl.internal.os;

import io.iopctl.error.BadInputException;
import io.iopctl.error.UnavailableException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A way from Java to the C library and to mapped memory. Choosing one loads nothing; {@link #kernel()} does. */
public enum Binding {
    PANAMA("Panama (java.lang.foreign)", "ForeignProvider"),
    JNA("JNA", "JnaProvider"),
    INCUBATOR("JNA with Panama memory (jdk.incubator.foreign)", "IncubatorProvider");

    private static final String VARIABLE = "IOPCTL_BINDING";
    private static final Set<String> ARCHITECTURES = Set.of("amd64", "aarch64");
    private static final Map<Binding, Kernel> LOADED = new EnumMap<>(Binding.class);

    private final String label;
    private final String providerName;

    Binding(String label, String providerName) {
        this.label = label;
        this.providerName = providerName;
    }

    /** The binding in use: the one that {@code IOPCTL_BINDING} names, or else the best. */
    public static Binding current() {
        return choose(System.getenv(VARIABLE));
    }

    /** Those that this JVM and this build can run. */
    public static List<Binding> offered() {
        return Arrays.stream(values()).filter(Binding::isOffered).toList();
    }

    static Binding choose(@Nullable String setting) {
        return switch (setting == null ? "" : setting.strip().toLowerCase(Locale.ROOT)) {
            case "" -> PANAMA.isOffered() ? PANAMA : JNA;
            case "jna" -> JNA;
            case "panama" -> panama();
            default ->
                throw new BadInputException(
                        VARIABLE + " is '" + setting + "': set it to panama or jna, or unset it for the best one");
        };
    }

    public String label() {
        return label;
    }

    public Kernel kernel() {
        synchronized (LOADED) {
            return LOADED.computeIfAbsent(this, Binding::load);
        }
    }

    private static Binding panama() {
        if (PANAMA.isOffered()) {
            return PANAMA;
        }
        if (INCUBATOR.isOffered()) {
            return INCUBATOR;
        }
        int java = Runtime.version().feature();
        String need = "needs Java 17, or 22 and later, and this is Java " + java;
        if (java == 17) {
            need = "on Java 17 needs the options --add-modules jdk.incubator.foreign"
                    + " --enable-native-access=ALL-UNNAMED";
        } else if (java >= 22) {
            need = "needs a jar that was built with JDK 22 or later, and this one was not";
        }
        throw new BadInputException(VARIABLE + "=panama " + need + "; unset it to use JNA");
    }

    private boolean isOffered() {
        int java = Runtime.version().feature();
        return switch (this) {
            case JNA -> true;
            case PANAMA -> java >= 22 && isBuilt();
            case INCUBATOR ->
                java == 17
                        && ModuleLayer.boot()
                                .findModule("jdk.incubator.foreign")
                                .isPresent()
                        && isBuilt();
        };
    }

    private boolean isBuilt() {
        return Binding.class.getResource(providerName + ".class") != null;
    }

    private Kernel load() {
        String system = System.getProperty("os.name", "");
        String architecture = System.getProperty("os.arch", "");
        if (!system.equals("Linux") || !ARCHITECTURES.contains(architecture)) {
            throw new UnavailableException("hardware access needs Linux on x86-64 or AArch64, and this is " + system
                    + " on " + architecture + "; the emulator and dump files work anywhere");
        }
        try {
            Provider provider = Class.forName(Binding.class.getPackageName() + "." + providerName)
                    .asSubclass(Provider.class)
                    .getDeclaredConstructor()
                    .newInstance();
            return new Kernel(provider, provider);
        } catch (ReflectiveOperationException | LinkageError e) {
            String cure = this == PANAMA
                    ? "run Java with --enable-native-access=ALL-UNNAMED, or set " + VARIABLE + "=jna"
                    : "JNA unpacks a library, so name a folder that allows execution with -Djna.tmpdir=FOLDER";
            throw new UnavailableException(
                    "cannot load " + label + ": " + (e.getCause() == null ? e : e.getCause()) + "; " + cure);
        }
    }
}
