"""Adds the lartvio video core to a LiteX SoC."""

from .core import Lartvio
from .emitted import DesignError
from .soc import add_lartvio

__all__ = ["DesignError", "Lartvio", "add_lartvio"]
