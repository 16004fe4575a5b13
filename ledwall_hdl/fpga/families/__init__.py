"""Each FPGA family's clock, memory and tools."""
