"""Puts the core on a SoC's buses."""

from __future__ import annotations

from os import PathLike
from typing import Any

from litedram.frontend.axi import LiteDRAMAXI2Native
from litex.soc.integration.soc import SoCRegion

from .core import Lartvio


def add_lartvio(
    soc: Any, verilog: str | PathLike[str], pads: Any = None, name: str = "video"
) -> Lartvio:
    """Adds the design in `verilog`, as `soc.NAME`. Call it after `add_sdram`.

    Firmware gets `NAME_BASE` and `NAME_INTERRUPT`. The DMA is on the CPU's coherent bus, which
    Linux needs. Without that it has a port of its own on LiteDRAM, which goes round the caches;
    and without LiteDRAM it is a master on the SoC's bus. `pads` are for `Lartvio.connect_pads`.
    """
    core = Lartvio(soc.platform, verilog)
    soc.add_module(name=name, module=core)
    soc.bus.add_slave(name, core.registers, SoCRegion(size=0x1000, cached=False))
    if soc.irq.enabled:
        soc.irq.add(name, use_loc_if_exists=True)
    if hasattr(soc, "dma_bus"):
        soc.dma_bus.add_master(name, core.dma)
    elif hasattr(soc, "sdram"):
        port = soc.sdram.crossbar.get_port(data_width=32)
        origin = soc.bus.regions["main_ram"].origin
        core.submodules += LiteDRAMAXI2Native(core.dma, port, base_address=origin)
    else:
        soc.bus.add_master(name, core.dma)
    if pads is not None:
        core.connect_pads(pads)
    return core
