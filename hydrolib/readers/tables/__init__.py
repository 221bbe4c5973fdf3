"""Plain tables: long, wide or a single column, under headings in English, Turkish or German."""
