package io.iopctl.cli.command.health;

import io.iopctl.cli.command.ByteFiles;
import io.iopctl.cli.command.Destination;
import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Prose;
import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.vpd.ProductData;
import io.iopctl.driver.vpd.Vpd;
import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.pci.VpdStore;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "vpd", description = "Show or change vital product data, such as the serial number.")
final class VpdCommand extends Subcommand implements Callable<Integer> {
    private static final int LARGEST_FILE = 32 << 10;
    private static final String DIRECT = "Use the capability's registers, not the kernel's vpd file.";

    VpdCommand(Session session) {
        super(session);
    }

    @Override
    public Integer call() {
        return show(null, null, null, false);
    }

    @Command(
            name = "show",
            description = "Show all keywords (the default), or one's value. Exits with 1 if damaged or missing.")
    int show(
            @Parameters(arity = "0..1", paramLabel = "KEYWORD", description = "Such as SN.") @Nullable String keyword,
            @Option(names = "--file", paramLabel = "FILE", description = "Parse a saved copy; needs no device.")
                    @Nullable
                    Path file,
            @Option(names = "--save", paramLabel = "FILE", description = "Also save the bytes.") @Nullable Path copy,
            @Option(names = "--direct", description = DIRECT) boolean direct) {
        if (keyword != null && keyword.length() != 2) {
            throw new BadInputException("'" + keyword + "' is no VPD keyword: those have two characters, as SN has");
        }
        try (Destination saved = new Destination(copy, output())) {
            ProductData data = file == null ? open(direct).read() : load(file);
            saved.write(data.image());
            saved.unlessStandardOutput(() -> print(data, keyword));
            boolean found = keyword == null || data.find(keyword).isPresent();
            return found && data.problems().isEmpty() ? ExitCode.OK : ExitCode.FAILED;
        }
    }

    @Command(name = "write", description = "Set keywords, renew the checksum, and read it all back.")
    void write(
            @Parameters(arity = "0..*", paramLabel = "KEYWORD=VALUE", description = "Such as SN=A1234.") @Nullable
                    List<String> settings,
            @Option(
                            names = "--file",
                            paramLabel = "FILE",
                            description = "Start from a saved copy, as for a blank board.")
                    @Nullable
                    Path file,
            @Option(names = "--direct", description = DIRECT) boolean direct) {
        Map<String, String> values = parse(settings == null ? List.of() : settings);
        if (values.isEmpty() && file == null) {
            throw new BadInputException("say what to write: KEYWORD=VALUE, such as SN=A1234, or --file FILE");
        }
        Optional<ProductData> template = Optional.ofNullable(file).map(VpdCommand::loadSound);
        Vpd vpd = open(direct);
        Board board = session.boardToInspect();
        board.gate().admit();
        ProductData wanted = template.orElseGet(vpd::read).with(values);
        session.confirm(board, "changes the product data for good");
        int dwords = vpd.write(wanted);
        String verb = session.options().dryRun() ? "would write " : "wrote and read back ";
        output().report(
                        VpdView.json(wanted).put("dwords", dwords),
                        dwords == 0 ? "the VPD holds that already" : verb + dwords * Integer.BYTES + " bytes of VPD");
    }

    private Vpd open(boolean direct) {
        Board board = session.boardToInspect();
        if (session.device() instanceof DeviceSpec.Dump) {
            throw new UnavailableException(board.name() + " has no VPD: a dump holds only configuration space. Copy"
                    + " the function's vpd file from sysfs, and give it to 'iopctl vpd show --file'");
        }
        if (session.options().readOnly()) {
            throw new RefusedException("refused to use the VPD of " + board.name() + ": even reading it writes each"
                    + " address to the board, which --read-only rules out");
        }
        Optional<VpdStore> kernel = !direct
                        && session.device() instanceof DeviceSpec.Live live
                        && board.function().whyNoDma().isPresent()
                ? session.host().sysfs().vpd(live.address())
                : Optional.empty();
        return kernel.map(store -> new Vpd(board, store)).orElseGet(() -> new Vpd(board));
    }

    private static Map<String, String> parse(List<String> settings) {
        Map<String, String> values = new LinkedHashMap<>();
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            if (parts.length < 2) {
                throw new BadInputException("'" + setting + "' is not KEYWORD=VALUE; quote a value that has spaces");
            }
            String keyword = parts[0].toUpperCase(Locale.ROOT);
            ProductData.checkSetting(keyword, parts[1]);
            if (values.put(keyword, parts[1]) != null) {
                throw new BadInputException(keyword + " is given twice");
            }
        }
        return values;
    }

    private static ProductData load(Path file) {
        return ProductData.parse(UserFiles.read(ByteFiles.source(file), "VPD file", LARGEST_FILE));
    }

    private static ProductData loadSound(Path file) {
        ProductData data = load(file);
        if (!data.problems().isEmpty()) {
            throw new BadInputException(file + " is no sound VPD: " + String.join("; ", data.problems()));
        }
        return data;
    }

    private void print(ProductData data, @Nullable String keyword) {
        if (keyword == null) {
            output().report(() -> VpdView.json(data), () -> VpdView.text(data));
        } else {
            printOne(data, keyword.toUpperCase(Locale.ROOT));
        }
    }

    private void printOne(ProductData data, String keyword) {
        data.problems().forEach(problem -> output().note("the VPD is damaged: " + problem));
        Optional<String> value = VpdView.value(data, keyword);
        if (value.isEmpty()) {
            output().note("the VPD has no keyword " + keyword);
        }
        output().report(
                        () -> Json.object().put("keyword", keyword).put("value", value),
                        () -> value.map(Prose::printable).stream().toList());
    }
}
