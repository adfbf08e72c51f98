"""The ULX3S: its clocks, its SDRAM, header J1 and the HDMI socket."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from litedram.modules import MT48LC16M16
from litedram.phy import HalfRateGENSDRPHY
from litex.build.generic_platform import IOStandard, Misc, Pins, Subsignal
from litex.build.io import DDROutput
from litex.gen import LiteXModule
from litex.soc.cores.clock import ECP5PLL
from litex_boards.platforms import radiona_ulx3s
from migen import ClockDomain, ClockSignal, Instance
from system import SYS_HZ, System

PIXEL_HZ = 25_000_000
#: GP4 to GP7, and then GN4 to GN7.
DATA = "A7 C8 C6 A6 A8 B8 C7 B6"
#: The balls of each source's ports. Its clock is on GP0, which can drive a global net.
HEADER = {
    "ov7660": {
        "cam_pclk": "B11",
        "cam_xclk": "C11",
        "cam_href": "A10",
        "cam_vsync": "A11",
        "cam_data": DATA,
    },
    "saa7113": {"dec_clock": "B11", "dec_lock": "A10", "dec_data": DATA},
}
COMMON = {"scl": "A9", "sda": "B10", "dec_reset_n": "B9", "dec_clock_enable": "C10"}
#: The ESP32's GPIO0 is L2 up to board 3.0.x, and F1 from 3.1.6 on. While it is low, the factory's
#: firmware loads a bitstream of its own. litex-boards' name for it has meant either ball.
ESP32_GUARD = ("esp32_guard", 0, Pins("F1 L2"), IOStandard("LVCMOS33"))


def header(source: str) -> tuple[Any, ...]:
    """With nothing connected, I2C idles and no clock runs."""
    pins = [
        Subsignal(
            name, Pins(balls), Misc("PULLMODE=" + ("UP" if name in ("scl", "sda") else "DOWN"))
        )
        for name, balls in {**HEADER[source], **COMMON}.items()
    ]
    return ("j1", 0, *pins, IOStandard("LVCMOS33"))


class Clocks(LiteXModule):  # type: ignore[misc]
    def __init__(self, platform: Any) -> None:
        self.cd_sys = ClockDomain("sys")
        self.cd_sys2x = ClockDomain("sys2x")
        self.cd_sys2x_ps = ClockDomain("sys2x_ps")
        self.cd_hdmi = ClockDomain("hdmi")
        self.cd_hdmi5x = ClockDomain("hdmi5x")
        self.pll, self.video_pll = ECP5PLL(), ECP5PLL()
        oscillator, button = platform.request("clk25"), platform.request("rst")
        for pll in (self.pll, self.video_pll):
            self.comb += pll.reset.eq(button)
            pll.register_clkin(oscillator, 25e6)
        self.pll.create_clkout(self.cd_sys, SYS_HZ, margin=0)
        self.pll.create_clkout(self.cd_sys2x, 2 * SYS_HZ, margin=0)
        # The phase is that of LiteX's own design for this board.
        self.pll.create_clkout(self.cd_sys2x_ps, 2 * SYS_HZ, phase=180, margin=0)
        self.video_pll.create_clkout(self.cd_hdmi, PIXEL_HZ, margin=0)
        self.video_pll.create_clkout(self.cd_hdmi5x, 5 * PIXEL_HZ, margin=0)
        self.specials += DDROutput(1, 0, platform.request("sdram_clock"), ClockSignal("sys2x_ps"))


class Ulx3s(System):
    def __init__(self, device: str, source: str, verilog: Path) -> None:
        platform = radiona_ulx3s.Platform(device=device, revision="2.0", toolchain="trellis")
        platform.add_extension([header(source), ESP32_GUARD])
        phy = HalfRateGENSDRPHY(platform.request("sdram"), SYS_HZ)
        super().__init__(platform, phy, MT48LC16M16(SYS_HZ, "1:2"), verilog)
        self.crg = Clocks(platform)
        self.comb += platform.request("esp32_guard").eq(0b11)
        self.video.connect_pads(platform.request("j1"))

        pins, socket = self.video.pins, platform.request("gpdi")
        self.comb += pins["pixel_clock"].eq(ClockSignal("hdmi"))
        platform.add_source(str(verilog.with_name("serialisers") / "lartvio_serialiser_ecp5.v"))
        words = [pins[f"tmds_{lane}"] for lane in (0, 1, 2, "clock")]
        pads = [socket.data0_p, socket.data1_p, socket.data2_p, socket.clk_p]
        self.specials += Instance(
            "lartvio_serialiser_ecp5",
            i_pixel_clock=ClockSignal("hdmi"),
            i_bit_clock=ClockSignal("hdmi5x"),
            **{f"i_word_{lane}": word for lane, word in enumerate(words)},
            **{f"o_serial_{lane}": pad for lane, pad in enumerate(pads)},
        )
