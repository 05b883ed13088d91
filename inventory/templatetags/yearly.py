from django import template

from calculations.method._carbon import co2_t

from ..reports._working import roubles

register = template.Library()
register.filter("co2_t", co2_t)
register.filter("roubles", lambda value: roubles(value).text)
