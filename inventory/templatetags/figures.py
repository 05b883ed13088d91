"""Number and date formats for templates."""

from django import template

from ..wording import figures, names

register = template.Library()
register.filter("g_s", figures.g_s)
register.filter("t_yr", figures.t_yr)
register.filter("figure", figures.figure)
register.filter("exact", figures.exact)
register.filter("day", figures.day)
register.filter("substance_name", figures.substance_name)
register.filter("change", figures.change)
register.filter("engine_name", names.engine_name)
register.filter("fuel_amount", names.fuel_amount)
register.filter("percent", figures.percent)
