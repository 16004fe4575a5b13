"""The module link's words and packets, as numbers. docs/module-link.md describes them."""

LANES = 3
CLOCK_BITS = 2  # on each lane: one for each edge of the clock
SYMBOL_BITS = 10
WORD_CLOCKS = SYMBOL_BITS // CLOCK_BITS
WIRES = LANES * CLOCK_BITS

# The control symbols of lane 0: K28.5, K27.7, K29.7 and K30.7.
IDLE, LINE, SHOW, ERROR = 0xBC, 0xFB, 0xFD, 0xFE

PACKET_EXTRA_WORDS = 4  # its start, header and CRC, and an idle word after it
PLACE_BITS, LINE_BITS, FRAME_BITS = 8, 10, 6
HOP_CLOCKS = 30  # the longest that a word takes through a module
# It usually takes so long, give or take the wait for its turn and the pins' registers.
USUAL_HOP_CLOCKS, HOP_JITTER_CLOCKS = 17, WORD_CLOCKS
