"""The register words that each self-PWM chip gets by default, in the order of sending.

A word is in hexadecimal, and is red/green/blue where the colours differ. Each set has run a panel,
in the project that is named above it; docs/self-pwm.md has their addresses. The number of scan
lines is put in later.
"""

# A NovaStar card's settings, from kingdo9/led_display_capture_visualizer.
FM6373 = """
    0000 0100 021F 033F 0402 0508 0602 0720 0820 0900 0A00 0B00 0C01/0C08/0C08 0D01 0E04 0F01 10C2
    1121 1201 1300 1400 1500 1600 17F0 181F/181F/182F 1900/1950/1900 1A1F 1B10 1CC1 1D0A
    1E42/1E46/1E48 1F04/1F20/1F20 2008/2008/2010 2101 221C 7000 7100 7200 7300 7400 F000 F100 F200
    F300 F400 F500 2300
"""

# From DMD_STM32.
ICND2055 = """
    021F 033F 0400 0507 0603 0720 0820 0908 0A08 0B00 0C08 0D01 0E04 0F01 1082 1121 1201 17F0 181F
    1950 1A1F 1B10 1CCF 1D0A 1E4C 1F20 2008 2101 221C
"""

# From pico-icnd1065l-panel. It is the one set that is known to go with 12 bits.
ICND1065L = """
    0000 0207 0335 0412 0500 0601 0720 0C18 0D01 0E86 0F01 1040 1127 1800 1906 1C60 1DCA 1E73 2000
    2100 2300 74A0
"""

# From rpi-rgb-led-matrix_pwm_experiment and sm16380-esp32s3-dma.
SM16380SH = """
    021F 0300 0400 0500 0600 072C 0800 0900 0A02 0B0C 0C08/0C18/0C30 0D00 0E05 0F00 1000 1100 1200
    1308 1414/1422/1432 1500 1630 1700 1801 1904/1903/1903 1A03/1A01/1A01 1B14 1C12/1C8F/1C8F 1D00
    1E00 1F0C 2000 2200
"""

# A module's factory settings, from siegeld/ledwall.
DP3264S = """
    023F 033F 041F 0505/0504/0504 0642 0700 08BF 0960 0ABE 0B28/0B2B/0B31 0C8C 0D08/0D12/0D18 1100
"""

# A commercial card's, from rpi-rgb-led-matrix's issue 1821.
DP3364S = """
    023F 033F 041A 0504/0504/0500 0639 0700/070C/070C 087F 0968/096B/0961 0ABE/0ABF/0ABE
    0B28/0B2B/0B31 0C58 0D08/0D12/0D18 0E08/0E0B/0E01 0F20 1500/1504/1504
"""

# The vendors' usual set, from rpi-rgb-led-matrix_pwm_experiment.
FM6363 = "1FB0 F39C/E79C/D79C 60B6 1A00/1A70/1A70 7E08"

# The same.
FM6353 = "1F70 7F9C/679C/5F9C 40F7 0040 0008"

# From MBI5153-DMG1075-MatrixPanel-DMA, with the grey clock's multiplier turned on (bit 6).
MBI5153 = "D34F 901E"
