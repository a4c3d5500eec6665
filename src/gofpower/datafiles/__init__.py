"""One column of numbers from a text file or a workbook, read as it was meant or refused with the cause."""
