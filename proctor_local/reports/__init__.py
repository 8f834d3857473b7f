"""Reports and letters. A report is built once, as tables, for the screen, a PDF or a workbook."""
