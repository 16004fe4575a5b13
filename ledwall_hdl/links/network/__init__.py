"""A receiving card's network: gigabit Ethernet, ARP and ping, and the protocols for pixels."""
