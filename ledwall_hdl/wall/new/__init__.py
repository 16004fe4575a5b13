"""New wall files, from what is printed on a panel or from another driver's settings."""
