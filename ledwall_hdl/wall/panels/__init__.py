"""What a panel is: its chips, rows and map, and its place in the wall. Data, and no gateware."""
