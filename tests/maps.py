"""Small maps for tests."""

from decimal import Decimal

from calculations.method.plant import MapData, MapShapeData
from inventory.models import SiteMap


def rectangle(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def shape(kind, points=(), **more):
    exact = tuple((Decimal(str(east)), Decimal(str(north))) for east, north in points)
    return MapShapeData(kind=kind, points=exact, **more)


def map_of(*shapes, **more):
    return MapData(shapes=shapes, **more)


def add_map(site, *shapes, **more):
    stored = SiteMap.objects.create(site=site, **more)
    for each in shapes:
        stored.shapes.create(**{k: v for k, v in vars(each).items() if k != "id"})
    return stored


BOUNDARY = shape("boundary", rectangle(0, 0, 120, 80))
ZONE = shape("zone", distance_m=Decimal(50))
# Its nearest corner is 300 m east and 400 m north of the boundary's.
HOUSING = shape("housing", rectangle(420, 480, 500, 520), name="ул. Примерная, 1")
