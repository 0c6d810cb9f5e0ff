"""The trace as a workbook with live formulas."""
