"""What a wall will do, worked out without simulating it."""
