"""The blocks of UA 38680, which rewrite one-bit cells and panels from RAM."""
