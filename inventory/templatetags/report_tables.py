from django import template

from ..reports.html import table_html

register = template.Library()
register.simple_tag(table_html, name="report_table")
