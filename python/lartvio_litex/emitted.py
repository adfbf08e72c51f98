"""Reads what `lartvio emit` wrote."""

from __future__ import annotations

import json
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


def read(verilog: Path) -> Emitted:
    path = verilog.with_suffix(".json")
    try:
        verilog.stat()
        design = json.loads(path.read_bytes())
        module, memory, found = design["module"], design["memory"], design["ports"]
    except OSError as cause:
        raise DesignError(f"cannot read {cause.filename}: {cause.strerror}; {REMEDY}") from None
    except (ValueError, KeyError, TypeError):
        raise DesignError(f"{path} describes no design; {REMEDY}") from None
    if memory != "axi" or verilog.suffix != ".v":
        raise DesignError(f"{verilog} holds no design with AXI memory; {REMEDY}")
    if any(port["direction"] == "inout" for port in found):
        raise DesignError(f"{verilog} has inout ports; {REMEDY}")
    ports = {port["name"]: Port(port["direction"] == "input", port["width"]) for port in found}
    periods = {port["name"]: 1000 / port["max_mhz"] for port in found if port["max_mhz"]}
    return Emitted(verilog.resolve(), module, ports, periods)
