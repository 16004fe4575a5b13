"""A frame store in SDRAM: where things lie in it, and whether its bus has time for them."""
