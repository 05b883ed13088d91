"""The PDF writer.

Lines and pages are broken first, from the font's metrics, so every page number is known before
WeasyPrint starts. It then sets any run of pages on its own, which lets several processes share
the work in bounded memory.
"""
