"""From text to a tree with shapes, and back to text."""
