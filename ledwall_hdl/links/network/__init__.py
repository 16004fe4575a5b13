"""DDP, ARP and ping, over gigabit Ethernet."""
