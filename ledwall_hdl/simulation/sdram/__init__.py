"""A model of SDRAM, in Amaranth because it must answer the design. It knows only its pins."""
