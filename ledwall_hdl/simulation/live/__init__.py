"""A simulated receiving card that takes real DDP on loopback, and a page that shows it live."""
