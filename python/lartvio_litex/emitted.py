"""Reads what `lartvio emit` wrote."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

REMEDY = "write it with `lartvio emit --memory axi --split-pads`"


class DesignError(ValueError):
    """The files, or the pins given for them, cannot be used."""


@dataclass(frozen=True)
class Port:
    is_input: bool
    width: int


@dataclass(frozen=True)
class Emitted:
    verilog: Path
    module: str
    ports: dict[str, Port]
    #: The shortest period of each clock port, in nanoseconds.
    periods: dict[str, float]


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError as cause:
        raise DesignError(f"cannot read {path}: {cause.strerror}; {REMEDY}") from None


def read(verilog: Path) -> Emitted:
    # The root module comes last.
    modules = re.findall(r"^module (\w+) \(\n(.*?)^\);", _text(verilog), re.M | re.S)
    module, header = modules[-1] if modules else ("", "")
    found = re.findall(r"^  (input|output|inout) wire (?:\[(\d+):0\] )?(\w+)", header, re.M)
    ports = {name: Port(way == "input", int(top or 0) + 1) for way, top, name in found}
    if "m_axi_awaddr" not in ports:
        raise DesignError(f"{verilog} holds no design with AXI memory; {REMEDY}")
    if any(way == "inout" for way, _, _ in found):
        raise DesignError(f"{verilog} has inout ports; {REMEDY}")
    clocks = re.findall(r"-period ([\d.]+) \[get_ports (\w+)\]", _text(verilog.with_suffix(".sdc")))
    return Emitted(verilog.resolve(), module, ports, {port: float(ns) for ns, port in clocks})
