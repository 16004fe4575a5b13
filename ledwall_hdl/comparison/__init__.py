"""Every system side by side, measured from its netlist and its waveforms."""

from .compare import compare_systems as compare_systems
