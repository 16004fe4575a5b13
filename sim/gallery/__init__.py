"""`make sim`: runs every script beside this folder, and shows their walls on one page."""
