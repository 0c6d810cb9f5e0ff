"""The one reader of tables. Each row and column is used, or set aside for a reason that the user can see.

source → formats/ (pages of lines) → header (with a dialect from dialects/) → table → records or loads
"""
