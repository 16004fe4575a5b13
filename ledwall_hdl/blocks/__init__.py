"""The blocks that walls are wired from. None knows a vendor or a wall file."""

from .line_written.field_scanner import FieldScanner
from .line_written.gradation_timer import GradationTimer
from .line_written.line_register import LineRegister
from .line_written.video_sequencer import VideoSequencer
from .row_scanner import RowScanner
from .streams import RGB, pixel_stream

__all__ = [
    "RGB",
    "FieldScanner",
    "GradationTimer",
    "LineRegister",
    "RowScanner",
    "VideoSequencer",
    "pixel_stream",
]
