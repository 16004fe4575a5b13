"""Schedules for multiplexed panels: which piece of which bit plane each row shows, and when."""
