"""Functions of quaternion arrays: building them, their products and their adjoints."""
