"""A column formatted as scientific reads like a plain one, even where its cells may also hold words."""

from tests.barriers.importing.sending import stored
from wells.models import Well


def test_coordinates_and_sizes(engineer):
    stored(
        "wells", "Well,Production start,Latitude,Longitude\nA,2018-01-01,6.051E+01,-2.5E-01\nB,2018-01-01,６０．５,2\n"
    )
    assert list(Well.objects.order_by("name").values_list("latitude", "longitude")) == [(60.51, -0.25), (60.5, 2)]
    stored("construction", "Well,String,OD (in),Shoe (m)\nA,Casing,1.3375E+01,1500\nA,Casing,9.625E+00,3000\n")
    built = engineer.api("get", f"wells/{Well.objects.get(name='A').pk}/construction/")["construction"]
    assert {13.375, 9.625} <= {pipe["od_in"] for pipe in built["strings"]}
