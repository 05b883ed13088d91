import pytest

from tests.pages import main_of, url

RELEASED = (
    *("site", "charts", "engines", "stacks", "fuel-grid", "other-sources", "filing"),
    *("form-2tp", "fee", "site-exchange", "site-overview"),
)


@pytest.fixture
def site(store_case):
    return store_case("one-engine")


def tabs_of(client, address):
    return main_of(client.get(address)).find_class("tab-groups")[0]


@pytest.mark.parametrize("route", RELEASED)
def test_every_tab_is_one_click_from_every_other_and_keeps_the_year(owner_client, site, route):
    tabs = tabs_of(owner_client, url(route, site, year=2024))
    assert set(tabs.xpath(".//a/@href")) >= {url(name, site, year=2024) for name in RELEASED}
    assert tabs.xpath(".//a[@aria-current='page']/@href") == [url(route, site, year=2024)]


def test_the_groups_follow_the_order_of_the_work(owner_client, site):
    tabs = tabs_of(owner_client, url("site", site))
    group_of = {
        link.text: tabs.get_element_by_id(group.get("aria-labelledby")).text
        for group in tabs
        for link in group.iter("a")
    }
    known = [tab for tab in group_of if tab in ("Engines", "Fuel", "Report", "Fee")]
    assert [(tab, group_of[tab]) for tab in known] == [
        ("Engines", "The plant"),
        ("Fuel", "The year's emissions"),
        ("Report", "Inventory"),
        ("Fee", "Yearly forms"),
    ]


def test_a_page_without_a_tab_marks_the_one_that_leads_to_it(owner_client, site):
    tabs = tabs_of(owner_client, url("site-editions", site))
    assert tabs.xpath(".//a[@aria-current='true']/text()") == ["Details"]
