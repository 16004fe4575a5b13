"""Cells outside the FPGA, as the source designs describe them: clocked by their wires' edges."""
