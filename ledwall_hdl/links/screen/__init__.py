"""A modular screen's video input, and the link from its adapter to its modules."""
