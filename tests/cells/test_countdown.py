import pytest

from ledwall_hdl.cells import CountdownCell, CountdownRgbCell
from tests.support.helpers import cycles


def written(bits):
    return [{"row": 1, "write": 1, "halftone": 1, "column": int(bit)} for bit in bits]


def test_the_rows_fall_lights_the_cell_once():
    led = cycles(CountdownCell(3), written("110") + [{"row": 0, "write": 0}] * 20, "led")
    assert led == [0] * 4 + [1] * 6 + [0] * 13


def test_frame_sync_and_not_the_row_loads_the_other_kind():
    inputs = written("011") + [{"row": 0}] * 3 + [{"frame_sync": 1}] + [{"frame_sync": 0}] * 5
    assert cycles(CountdownCell(3, load="frame"), inputs, "led") == [0] * 7 + [1] * 3 + [0] * 2


def test_one_column_carries_red_then_green_then_blue():
    inputs = written("110110") + [{"row": 0, "frame_sync": 1}] + [{"frame_sync": 0}] * 4
    assert cycles(CountdownRgbCell(2), inputs, "led")[-4:] == [0b111, 0b101, 0b001, 0]


def test_unknown_load_is_named():
    with pytest.raises(ValueError, match="'line'"):
        CountdownCell(3, load="line")
