package io.iopctl.driver.mu;

import io.iopctl.driver.atu.InternalBus;
import io.iopctl.driver.internal.GuardedFunction;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Internal;
import io.iopctl.pci.Region;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;

/** The Messaging Unit (p398 to p441). */
public final class MessagingUnit {
    private static final Duration HANDSHAKE_TIMEOUT = Duration.ofMillis(250);

    private final GuardedFunction function;
    private final InternalBus bus;
    private final Region sram;
    private final Clock clock;
    private final MuViews views;
    private final Endpoint host;
    private final Endpoint core;
    private boolean queuesOffered;

    /** @hidden */
    @Internal
    public MessagingUnit(GuardedFunction function, InternalBus bus, Region sram, RegisterMap map, Clock clock) {
        this.function = function;
        this.bus = bus;
        this.sram = sram;
        this.clock = clock;
        views = new MuViews(function, bus, map);
        host = Endpoint.ofHost(views);
        core = Endpoint.ofCore(views);
    }

    /** The host's mailboxes, doorbells, status and mask. */
    public Endpoint host() {
        return host;
    }

    /** The core's, through the PMMR block, for testing a board without its firmware. */
    public Endpoint core() {
        return core;
    }

    /**
     * Ties a register of this unit to the host's view if it shows there, else to the core's.
     *
     * @hidden
     */
    @Internal
    public RegisterHandle handle(Register register) {
        return views.isInHostView(register) ? views.host(register) : views.core(register);
    }

    /**
     * The internal address of the host's view.
     *
     * @hidden
     */
    @Internal
    public long hostViewAddress() {
        return views.hostBase();
    }

    /** Waits for a new message from the core, and takes it. */
    public OptionalInt awaitMessage(int mailbox, Duration timeout) {
        return Deadline.after(timeout, clock).awaitValue(() -> host.receive(mailbox));
    }

    /** Sends the request and returns at once. Configuration space and the MSI-X table outlive the reset (p774). */
    public void requestReset(ResetRequest request) {
        RegisterHandle control = views.host("IRCSR");
        views.hostBase();
        bus.returnWindow();
        control.write(request.bits(control.register()));
        views.forgetHostBase();
        queuesOffered = false;
        function.configChanged();
    }

    /**
     * Shakes hands with firmware that follows firmware-protocol.md, discarding unread messages. Other firmware gives
     * mailbox 0 a meaning of its own, so send this only to a board that may be disturbed.
     */
    public Optional<FirmwareOffer> hello() {
        function.gate().admitForReal("shake hands with firmware");
        host.receive(0);
        host.receive(1);
        host.send(0, FirmwareOffer.HELLO);
        if (!awaitMessage(0, HANDSHAKE_TIMEOUT).equals(OptionalInt.of(FirmwareOffer.WELCOME))) {
            return Optional.empty();
        }
        Optional<FirmwareOffer> offer =
                host.receive(1).stream().mapToObj(FirmwareOffer::decode).findFirst();
        queuesOffered = offer.filter(FirmwareOffer::hardwareQueues).isPresent();
        return offer;
    }

    /** Whether firmware has turned the hardware queues on. The ports are never probed: the 4138xx may lack them. */
    public boolean hasHardwareQueues() {
        RegisterHandle control = views.core("MUCR");
        return queuesOffered || control.read(control.register().field("QUEUE_ENABLE")) != 0;
    }

    /** The host's end of the hardware circular queues. */
    public MessageQueues hardwareQueues() {
        requireHardwareQueues();
        return new QueuePorts(views, function.gate());
    }

    /** The core's end of the hardware circular queues, for a test that plays the core. */
    public MessageQueues coreHardwareQueues() {
        requireHardwareQueues();
        return new CoreQueues(views, bus);
    }

    /** The host's end of the ring that firmware offers in its handshake. */
    public MessageQueues ringQueues() {
        int offset = hello().orElseThrow(() -> new UnavailableException(
                        "no firmware on " + function.name() + " answered the handshake, so nobody serves a ring"))
                .ringOffset()
                .orElseThrow(() -> new UnavailableException("the firmware on " + function.name() + " offers no ring"));
        return SramRing.at(sram, offset).hostEnd(this);
    }

    /** The hardware queues if firmware has turned them on, else its ring. */
    public MessageQueues queues() {
        // Asking firmware is the lesser evil where looking at MUCR would take a borrowed window.
        if (!bus.covers(views.core("MUCR").offset())) {
            hello();
        }
        return hasHardwareQueues() ? hardwareQueues() : ringQueues();
    }

    /**
     * Refuses unless the hardware queues are on, or the user forces it.
     *
     * @hidden
     */
    @Internal
    public void requireHardwareQueues() {
        if (!function.gate().isForced() && !hasHardwareQueues()) {
            throw new UnavailableException("the hardware queues of " + function.name() + " are off (MUCR.QUEUE_ENABLE"
                    + " is 0): either the silicon has none, as the 4138xx manual suggests, or no firmware set them up");
        }
    }
}
