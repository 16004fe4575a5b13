"""Drawings of a wall's panels and cables: for a terminal, as a picture, and on the wall itself."""
