"""A network as a drawing: its shapes, their places, the links between them, and the SVG of it all."""
