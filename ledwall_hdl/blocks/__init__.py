"""The blocks that walls are wired from. None knows a vendor or a wall file."""

from .field_scanner import FieldScanner
from .gradation_timer import GradationTimer
from .line_register import LineRegister
from .row_scanner import RowScanner
from .streams import RGB, pixel_stream
from .video_sequencer import VideoSequencer

__all__ = [
    "RGB",
    "FieldScanner",
    "GradationTimer",
    "LineRegister",
    "RowScanner",
    "VideoSequencer",
    "pixel_stream",
]
