from ledwall_hdl.cells import CellMatrix, LatchCell
from tests.helpers import cycles


def test_a_row_line_stores_the_columns_in_its_row_alone():
    writes = [(0b01, 0b101), (0b00, 0b111), (0b10, 0b011), (0b01, 0b000), (0, 0)]
    inputs = [{"rows": rows, "column": column} for rows, column in writes]
    leds = cycles(CellMatrix(LatchCell, 3, 2), inputs, "leds")
    assert leds == [0, 0b000_101, 0b000_101, 0b011_101, 0b011_000]
