from fieldapp.operations import sketches
from support.scene import location, sector, worksite


def tag_of(visitor, path):
    return {"If-None-Match": visitor.go(path).response.headers["ETag"]}


def test_the_same_features_are_not_sent_twice(tablet, visitor):
    site = worksite(tablet, sector(tablet))
    held = tag_of(visitor, "map/features")
    assert visitor.go("map/features", 304, headers=held).response.data == b""
    visitor.go("map/features", 304, headers={"If-None-Match": f"W/{held['If-None-Match']}"})
    visitor.go("map/features?letter=A", headers=held)
    visitor.go("map/features", headers=held | {"Accept-Language": "fr"})
    location(tablet, site, live=2)
    assert visitor.go("map/features", headers=held).response.json["worksites"][0]["trapped"] == 2
    held = tag_of(visitor, "map/features")
    with tablet.store.released():  # as for a restore
        pass
    visitor.go("map/features", headers=held)


def test_work_on_a_worksite_renews_its_sketch_but_not_the_surroundings(tablet, visitor):
    site = worksite(tablet)
    shapes = f"sketches/{tablet.do(sketches.create, site)}/shapes"
    drawn, around = tag_of(visitor, shapes), tag_of(visitor, "map/surroundings")
    visitor.go(shapes, 304, headers=drawn)
    location(tablet, site, live=2)
    visitor.go(shapes, headers=drawn)
    visitor.go("map/surroundings", 304, headers=around)
    sector(tablet)
    visitor.go("map/surroundings", headers=around)
