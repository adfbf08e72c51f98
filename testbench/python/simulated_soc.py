"""Writes the ULX3S example's system as one file of Verilog: simulated_soc.py VERILOG.

LiteDRAM's model stands in for the SDRAM and its PHY, and the video pins are ports.
"""

import re
import sys
from pathlib import Path

from litedram.modules import MT48LC16M16
from litedram.phy.model import SDRAMPHYModel
from litex.build.generic_platform import GenericPlatform, Pins, Subsignal
from litex.build.io import CRG

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "examples" / "ulx3s"))
from system import SYS_HZ, System

verilog = Path(sys.argv[1]).resolve()
folder = verilog.parent
handshake = [("valid", 1), ("ready", 1), ("data", 8)]
serial = [
    Subsignal(f"{end}_{name}", Pins(n)) for end in ("source", "sink") for name, n in handshake
]
platform = GenericPlatform("", [("sys_clk", 0, Pins(1)), ("serial", 0, *serial)], name="soc")
# The board's PHY also moves 32 bits on each of the system's clocks.
sdram = MT48LC16M16(SYS_HZ, "1:1")
phy = SDRAMPHYModel(sdram, data_width=32, clk_freq=SYS_HZ)
soc = System(platform, phy, sdram, verilog, uart="sim")
soc.crg = CRG(platform.request("sys_clk"))
platform.constraint_manager.matched += [
    ((name, 0, Pins(len(pin))), pin) for name, pin in soc.video.pins.items()
]
soc.load_firmware(folder)

fragment = soc.get_fragment()
platform.finalize(fragment)
output = platform.get_verilog(fragment, name="soc")


def inlined(call):
    words = output.data_files[call[1]].split()
    return "".join(f"{call[2]}[{at}] = 'h{word};\n" for at, word in enumerate(words))


# Without paths or dates, the same system gives the same text, and its model is compiled once.
text = re.sub(r'\$readmemh\("(.*)", (\w+)\);', inlined, output.main_source)
text = re.sub(r"^//.*\n", "", text, flags=re.M)
text += "".join(Path(source[0]).read_text() for source in sorted(platform.sources))
(folder / "soc.v").write_text(text)
