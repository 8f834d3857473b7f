"""Reading the office's spreadsheets, and writing clean ones."""
