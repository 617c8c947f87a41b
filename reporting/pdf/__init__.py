"""The report as a PDF, set by Typst with charts drawn by matplotlib."""

from reporting.pdf.document import render_pdf

__all__ = ["render_pdf"]
