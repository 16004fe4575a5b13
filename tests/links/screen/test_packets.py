from ledwall_hdl.links.screen.packets import WordCrc
from tests.support.helpers import cycles


def test_the_crc_has_the_catalogues_check_value_and_then_comes_to_zero():
    words = [int.from_bytes(x) for x in (b"123", b"456", b"789")]
    inputs = [{"start": 1}, *({"start": 0, "valid": 1, "data": x} for x in [*words, 0x21CF02]), {}]
    assert cycles(WordCrc(), inputs, "crc")[-2:] == [0x21CF02, 0]  # CRC-24/OPENPGP
