"""Each board's top level: a system, a clock and the pins."""
