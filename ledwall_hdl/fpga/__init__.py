"""From gateware to Verilog and bitstreams. The only package that knows a vendor."""

from .build import Build, build_bitstream
from .flash import flash_bitstream
from .parts import part_verilog
from .verilog import wall_verilog

__all__ = ["Build", "build_bitstream", "flash_bitstream", "part_verilog", "wall_verilog"]
