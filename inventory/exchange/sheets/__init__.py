"""The fleet spreadsheet, in and out. See docs/file-formats.md.

`formats` turns a file into sheets of cells, `layout` finds the headings, `rows` the engines' rows,
`gathering` reads them, `planning` compares them with a site under the shared rules, and `applying`
stores the plan. `_workbook` does so for several sheets and sites.

Wherever a doubt would change a figure, the step calls `Remarks.ask` and does not guess.
"""
