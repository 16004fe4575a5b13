"""The walls of cells, one for each of the source designs."""
