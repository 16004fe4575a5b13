"""A CPU's way to the wall."""
