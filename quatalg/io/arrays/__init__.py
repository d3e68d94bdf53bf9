"""Reading and writing named arrays: NumPy and MATLAB files, and quatalg's own format."""
