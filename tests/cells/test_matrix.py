from ledwall_hdl.cells import CellMatrix, LatchCell, ShiftLatchCell
from tests.support.helpers import cycles


def test_a_row_line_stores_the_columns_in_its_row_alone():
    writes = [(0b01, 0b101), (0b00, 0b111), (0b10, 0b011), (0b01, 0b000), (0, 0)]
    inputs = [{"rows": rows, "column": column} for rows, column in writes]
    leds = cycles(CellMatrix(LatchCell, 3, 2), inputs, "leds")
    assert leds == [0, 0b000_101, 0b000_101, 0b011_101, 0b011_000]


def test_a_chain_shows_its_first_bit_top_left_once_latched_and_enabled():
    inputs = [{"shift": 1, "data": int(bit)} for bit in "110001"]
    inputs += [{"latch": 1, "data": 0}, {"latch": 0}, {"enable": 0}, {"enable": 1}]
    leds, out = cycles(CellMatrix(ShiftLatchCell, 3, 2), inputs, "leds", "data_out")
    assert leds == [0] * 7 + [0b100_011, 0, 0b100_011]
    assert out[6:] == [1, 1, 0, 0]
