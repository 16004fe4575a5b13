"""What a wall asks of its board: the fit, the wiring, and a film in its flash."""
