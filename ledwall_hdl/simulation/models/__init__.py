"""Panels, LEDs and a camera. They see only pins, and import nothing from the gateware."""
