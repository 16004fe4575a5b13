"""The frame store in SDRAM, for walls that block RAM cannot hold."""
