"""Reading statements in the code and the book spelling. No text is ever executed."""
