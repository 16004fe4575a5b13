"""What computers send, as the words that a wall's input pins see."""
