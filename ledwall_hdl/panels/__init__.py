"""The back end for HUB75 panels: their schedule, pins, rows and chips."""
