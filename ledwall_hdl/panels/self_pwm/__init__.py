"""The back end for panels whose chips store a frame and make their own pulses."""
