"""Reading text: sensor tables, long tables and typed matrices."""
