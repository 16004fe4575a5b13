"""From gateware to Verilog and bitstreams. The only package that knows a vendor."""

from .build import Build, build_bitstream
from .export.parts import part_verilog
from .export.wall import wall_verilog
from .flash import flash_bitstream

__all__ = ["Build", "build_bitstream", "flash_bitstream", "part_verilog", "wall_verilog"]
