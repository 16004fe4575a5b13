"""Column chips that store a frame and make their own pulses, as data."""
