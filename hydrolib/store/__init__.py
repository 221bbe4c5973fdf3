"""The published tables: what they hold, and the Parquet folders that hold them."""
