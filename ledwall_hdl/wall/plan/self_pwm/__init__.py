"""The plan of panels whose chips store a frame and make their own pulses."""
