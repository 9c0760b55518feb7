"""A study's inputs and results, as a PDF or a workbook."""

FORMATS = ("pdf", "xlsx")
