"""The note as a web page, which the PDF is also made from."""
