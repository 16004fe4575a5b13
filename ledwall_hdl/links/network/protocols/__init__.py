"""A parser for each protocol, with the replies that it gives. All run on the line's clock."""
