package io.iopctl.driver.health;

import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The error logs that the PCI specifications give any function. */
final class StandardErrors {
    private final RegisterMap standard = RegisterMap.standardPci();
    private final Unit aer = standard.unit("ecap_aer");
    private final ConfigSpace config;

    StandardErrors(ConfigSpace config) {
        this.config = config;
    }

    List<ErrorSource> sources() {
        List<ErrorSource> sources = new ArrayList<>(List.of(source("PCI status", "pci", "STATUS")));
        if (config.express().isPresent()) {
            sources.add(source("PCI Express device status", "cap_exp", "DEVSTA"));
        }
        if (config.pciX().isPresent()) {
            sources.add(source("PCI-X status", "cap_pcix", "PCIX_STATUS"));
        }
        if (config.capability(aer.name()).isPresent()) {
            sources.add(source("AER, uncorrectable", aer.name(), "UNCOR_STATUS")
                    .withRemarks(this::uncorrectableRemarks)
                    .withDetails(this::headerLog));
            sources.add(source("AER, correctable", aer.name(), "COR_STATUS")
                    .withRemarks(error -> error.isSet(read("COR_MASK")) ? List.of("masked") : List.of()));
        }
        return sources;
    }

    private ErrorSource source(String title, String unit, String name) {
        Register register = standard.unit(unit).register(name);
        return ErrorSource.of(title, () -> config.handle(register), ErrorSource.clearable(register));
    }

    private List<String> uncorrectableRemarks(Field error) {
        List<String> remarks = new ArrayList<>();
        if (error.isSet(read("UNCOR_SEVERITY"))) {
            remarks.add("fatal");
        }
        if (error.isSet(read("UNCOR_MASK"))) {
            remarks.add("masked");
        }
        if (error.isSet(firstError())) {
            remarks.add("first");
        }
        return remarks;
    }

    /** The header is stale unless the error that it was logged for is still set. */
    private Map<String, String> headerLog(long status) {
        return (status & firstError()) == 0 ? Map.of() : PacketHeader.details(dword -> read("HEADER_LOG" + dword));
    }

    private long firstError() {
        return 1L << aer.field("AER_CONTROL", "FIRST_ERROR").extract(read("AER_CONTROL"));
    }

    private long read(String register) {
        return config.handle(aer.register(register)).read();
    }
}
