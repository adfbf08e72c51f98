"""The core as a LiteX module."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import Any

from litex.gen import LiteXModule
from litex.soc.interconnect import axi
from litex.soc.interconnect.csr_eventmanager import EventManager, EventSourceLevel
from migen import ClockSignal, Instance, ResetSignal, Signal
from migen.fhdl.specials import Tristate

from . import emitted
from .emitted import DesignError


class Lartvio(LiteXModule):  # type: ignore[misc]
    """An emitted design, on the clock `sys`.

    `registers` and `dma` are its buses, and `ev` its interrupt. `pins` has a signal for every other
    port. An input that nothing drives is low, but for resets and the levels of pads.
    """

    def __init__(self, platform: Any, verilog: str | PathLike[str]) -> None:
        self._platform = platform
        self._design = design = emitted.read(Path(verilog))
        self.registers = axi.AXILiteInterface(data_width=32, address_width=32)
        width = design.ports["m_axi_wdata"].width
        self.dma = axi.AXIInterface(data_width=width, address_width=32, id_width=1)
        self.ev = EventManager()
        self.ev.core = EventSourceLevel(name="core", description="The core's `irq`.")
        self.ev.finalize()
        self.pins: dict[str, Any] = {}

        connections = {
            ("i_" if port.is_input else "o_") + name: self._signal_of(name, port)
            for name, port in design.ports.items()
        }
        self.specials += Instance(design.module, **connections)
        platform.add_source(str(design.verilog))
        self._constrain_crossings()

    def _signal_of(self, name: str, port: emitted.Port) -> Any:
        own = {"aclk": ClockSignal(), "aresetn": ~ResetSignal(), "irq": self.ev.core.trigger}
        if name in own:
            return own[name]
        prefix, _, signal = name.rpartition("_")
        bus = {"m_axi": self.dma, "s_axil": self.registers}.get(prefix)
        if bus is None:
            idles_high = signal in ("i", "aresetn")
            self.pins[name] = Signal(port.width, name=name, reset=int(idles_high))
            return self.pins[name]
        channel = next(one for one in ("aw", "ar", "w", "r", "b") if signal.startswith(one))
        # LiteX's AXI4-Lite may lack PROT, which the core ignores.
        if bus is self.registers and signal.endswith("prot"):
            return Signal(port.width)
        return getattr(getattr(bus, channel), signal[len(channel) :])[: port.width]

    def _constrain_crossings(self) -> None:
        """Bounds them where the tools would time them as related clocks. nextpnr does not."""
        toolchain: Any = getattr(self._platform, "toolchain", None)
        design = self._design
        if hasattr(toolchain, "pre_synthesis_commands"):
            # LiteX formats these, so their braces are doubled.
            xdc = "{{" + design.verilog.with_suffix(".xdc").as_posix() + "}}"
            toolchain.pre_synthesis_commands.append(f"read_xdc -ref {design.module} {xdc}")
            toolchain.pre_synthesis_commands.append(
                f"set_property PROCESSING_ORDER LATE [get_files {xdc}]"
            )
        elif hasattr(toolchain, "additional_sdc_commands"):
            # LiteX has registers named cdc_ too, and so has the serialiser.
            ends = f"-to [get_registers {{*{design.module}:*|*cdc_*}}]"
            bound = min(9.0, *design.periods.values())
            toolchain.additional_sdc_commands.append(f"set_max_delay {bound} {ends}")
            toolchain.additional_sdc_commands.append(f"set_false_path -hold {ends}")

    def connect_pads(self, pads: Any) -> None:
        """Joins each signal of a record to the port of its name, or to the three of a split pad.

        A clock among them is constrained to the fastest that its part runs.
        """
        for name, *_ in pads.layout:
            pad = getattr(pads, name)
            pin = self.pins.get(name, self.pins.get(f"{name}_i"))
            if pin is None:
                raise DesignError(f"the design has no pin `{name}`, only {', '.join(self.pins)}")
            if len(pin) != len(pad):
                raise DesignError(f"`{name}` has {len(pin)} bits, not {len(pad)}")
            if name not in self.pins:
                drive, floats = self.pins[f"{name}_o"], self.pins[f"{name}_t"]
                self.specials += Tristate(pad, drive, ~floats[0], pin)
            elif self._design.ports[name].is_input:
                self.comb += pin.eq(pad)
            else:
                self.comb += pad.eq(pin)
            if name in self._design.periods:
                self._platform.add_period_constraint(pad, self._design.periods[name])
