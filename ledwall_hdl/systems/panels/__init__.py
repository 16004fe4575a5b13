"""HUB75 panels behind a frame store, with the back end that their chips need."""
