"""The fleet spreadsheet, in and out. See docs/file-formats.md.

`formats` turns a file into sheets of cells, `layout` finds the headings, `gathering` reads the
rows, `planning` compares them with a site under the shared rules, and `applying` stores the plan.
"""
