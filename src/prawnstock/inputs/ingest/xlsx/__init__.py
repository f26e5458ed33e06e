"""What an xlsx workbook (ECMA-376) holds: its values, and what it says about them."""
