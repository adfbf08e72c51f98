"""The LiteX wrapper on other boards, and its refusals. Run it beside good/, whole/ and lart/."""

from pathlib import Path

import pytest
from lartvio_litex import DesignError, add_lartvio
from litex.build.generic_platform import IOStandard, Pins, Subsignal
from litex.build.io import CRG
from litex.soc.cores import cpu
from litex.soc.cores.cpu.vexriscv import VexRiscv
from litex.soc.integration.soc_core import SoCCore
from litex.soc.interconnect import wishbone
from litex_boards.platforms import digilent_arty, terasic_de10lite


def system(board, verilog="good/lartvio.v", cpu="vexriscv", **pins):
    platform = board.Platform()
    signals = [Subsignal(name, Pins(balls)) for name, balls in pins.items()]
    platform.add_extension([("decoder", 0, *signals, IOStandard("LVCMOS33"))])
    soc = SoCCore(
        platform,
        50e6,
        cpu_type=cpu,
        integrated_rom_size=4096,
        integrated_main_ram_size=4096,
        uart_name="stub",
    )
    soc.crg = CRG(platform.request(platform.default_clk_name))
    add_lartvio(soc, verilog, platform.request("decoder") if pins else None)
    return soc


def project(board, ending):
    soc = system(board, dec_clock="A1", dec_lock="A2", dec_reset_n="A3", sda="A4")
    soc.build(build_dir=board.__name__, build_name="top", run=False)
    assert "VIDEO_INTERRUPT" in soc.constants and "video" in soc.bus.masters
    return [Path(board.__name__, "top" + end).read_text() for end in ending]


script, constraints, top = project(digilent_arty, [".tcl", ".xdc", ".v"])
assert f"read_xdc -ref lartvio {{{Path('good/lartvio.xdc').resolve()}}}" in script
assert script.index("PROCESSING_ORDER LATE") < script.index("synth_design")
assert "-period 37.037 [get_ports decoder_dec_clock]" in constraints
assert "inout  wire          decoder_sda" in top

[constraints] = project(terasic_de10lite, [".sdc"])
assert "set_max_delay 9.0 -to [get_registers {*lartvio:*|*cdc_*}]" in constraints


class Coherent(VexRiscv):
    """With a port as those that run Linux have it."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.dma_bus = wishbone.Interface(data_width=64, address_width=32, addressing="word")


cpu.CPUS["coherent"] = Coherent
soc = system(digilent_arty, cpu="coherent")
soc.build(build_dir="coherent", build_name="top", run=False)
assert "video" in soc.dma_bus.masters and "video" not in soc.bus.masters

for arguments, cause in [
    ({"verilog": "none.v"}, "cannot read none.v"),
    ({"verilog": "good/lartvio.h"}, "no design with AXI memory"),
    ({"verilog": "lart/lartvio.v"}, "no design with AXI memory"),
    ({"verilog": "whole/lartvio.v"}, "has inout ports"),
    ({"cam_href": "A1"}, "no pin `cam_href`"),
    ({"dec_data": "A1 A2"}, "has 8 bits, not 2"),
]:
    with pytest.raises(DesignError, match=cause):
        system(digilent_arty, **arguments)
print("all cases hold")
