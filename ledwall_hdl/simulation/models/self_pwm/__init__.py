"""Models of panels whose chips store a frame. Like all models, they see only the connector."""
