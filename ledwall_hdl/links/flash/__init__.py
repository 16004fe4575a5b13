"""A picture or animation from the SPI flash of a board."""
