"""Pictures that the gateware draws by itself."""
