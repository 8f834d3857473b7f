"""Reports and letters: one set of data for the screen, the PDF and the spreadsheet."""
