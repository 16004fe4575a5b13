"""Walls, cells and blocks as Verilog for any flow."""
