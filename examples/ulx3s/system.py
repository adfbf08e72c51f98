"""What the board and its simulation share: the core, a VexRiscv, SDRAM and the firmware."""

from __future__ import annotations

import subprocess
from pathlib import Path
from typing import Any

import litex
from lartvio_litex import add_lartvio
from litedram.init import get_sdram_phy_c_header
from litex.soc.integration import export
from litex.soc.integration.common import get_mem_data
from litex.soc.integration.soc_core import SoCCore

SYS_HZ = 50_000_000
FIRMWARE = Path(__file__).resolve().parent / "firmware"
COMPILER = "riscv64-unknown-elf-"


class System(SoCCore):  # type: ignore[misc]
    """It has no data cache and no L2 cache, so firmware and DMA see the same memory."""

    def __init__(
        self, platform: Any, sdram_phy: Any, sdram: Any, verilog: Path, uart: str = "serial"
    ) -> None:
        super().__init__(
            platform,
            SYS_HZ,
            cpu_variant="lite",
            integrated_rom_size=0x20000,  # LiteX trims it to the firmware.
            integrated_sram_size=0x2000,
            uart_name=uart,
            timer_uptime=True,
        )
        self._emitted = verilog.parent
        self.sdrphy = sdram_phy
        self.add_sdram("sdram", phy=sdram_phy, module=sdram, l2_cache_size=0)
        add_lartvio(self, verilog)

    def load_firmware(self, folder: Path) -> None:
        """Compiles it in `folder`, and puts it in the ROM, in place of LiteX's BIOS."""
        self.finalize()
        settings = self.sdram.controller.settings
        generated = {
            "csr.h": export.get_csr_header(self.csr_regions, self.constants, self.mem_map["csr"]),
            "soc.h": export.get_soc_header(self.constants),
            "mem.h": export.get_mem_header(self.mem_regions),
            "sdram_phy.h": get_sdram_phy_c_header(settings.phy, settings.timing, settings.geom),
            "regions.ld": export.get_linker_regions(self.mem_regions),
        }
        (folder / "generated").mkdir(parents=True, exist_ok=True)
        for name, text in generated.items():
            (folder / "generated" / name).write_text(text)

        library = Path(litex.__file__).parent / "soc"
        cpu = library / "cores" / "cpu" / "vexriscv"
        flags = "-march=rv32im_zicsr -mabi=ilp32 -Os -ffreestanding -nostdlib -Wall -Werror"
        flags += " -ffunction-sections -fdata-sections -Wl,--gc-sections -o firmware.elf"
        headers = [folder, self._emitted, cpu, library / "software" / "include"]
        sources = [
            cpu / "crt0.S",
            self._emitted / "lartvio_driver.c",
            *sorted(FIRMWARE.glob("*.c")),
        ]
        steps = [
            [COMPILER + "gcc", *flags.split(), f"-T{FIRMWARE / 'link.ld'}"]
            + [f"-I{path}" for path in headers]
            + [str(path) for path in sources],
            [COMPILER + "objcopy", "-O", "binary", "firmware.elf", "firmware.bin"],
        ]
        for step in steps:
            subprocess.run(step, cwd=folder, check=True)
        self.init_rom("rom", get_mem_data(str(folder / "firmware.bin"), endianness="little"))
