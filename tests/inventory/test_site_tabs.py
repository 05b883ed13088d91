import pytest

from tests.pages import main_of, url

TABS = (
    *("site", "charts", "engines", "stacks", "fuel-grid", "other-sources", "filing"),
    *("forms-due", "site-exchange", "site-overview"),
)
YEARLY = ("forms-due", "site-permits", "form-2tp", "fee", "pek", "dvos")


@pytest.fixture
def site(store_case):
    return store_case("one-engine")


def tabs_of(client, address):
    return main_of(client.get(address)).find_class("tab-groups")[0]


@pytest.mark.parametrize("route", TABS)
def test_every_tab_is_one_click_from_every_other_and_keeps_the_year(owner_client, site, route):
    tabs = tabs_of(owner_client, url(route, site, year=2024))
    assert set(tabs.xpath(".//a/@href")) >= {url(name, site, year=2024) for name in TABS}
    assert tabs.xpath(".//a[@aria-current='page']/@href") == [url(route, site, year=2024)]


def test_the_groups_follow_the_order_of_the_work(owner_client, site):
    tabs = tabs_of(owner_client, url("site", site))
    group_of = {
        link.text: tabs.get_element_by_id(group.get("aria-labelledby")).text
        for group in tabs
        for link in group.iter("a")
    }
    known = [tab for tab in group_of if tab in ("Engines", "Fuel", "Report")]
    assert [(tab, group_of[tab]) for tab in known] == [
        ("Engines", "The plant"),
        ("Fuel", "The year's emissions"),
        ("Report", "Documents"),
    ]


def test_a_page_without_a_tab_marks_the_one_that_leads_to_it(owner_client, site):
    tabs = tabs_of(owner_client, url("site-editions", site))
    assert tabs.xpath(".//a[@aria-current='true']/text()") == ["Details"]


@pytest.mark.parametrize("route", YEARLY)
def test_the_yearly_forms_share_a_second_row(owner_client, site, route):
    page = main_of(owner_client.get(url(route, site, year=2024)))
    [row] = page.find_class("subtabs")
    assert row.xpath(".//a/@href") == [url(name, site, year=2024) for name in YEARLY]
    assert row.xpath(".//a[@aria-current]/@href") == [url(route, site, year=2024)]
    assert page.find_class("tab-groups")[0].xpath(".//a[@aria-current]/text()") == ["Yearly forms"]


NO, UNKNOWN = "not required", "too little is entered to tell"
MARCH_10, MARCH_25 = "file by 10.03.2026", "file by 25.03.2026"


@pytest.mark.parametrize(
    ("category", "expected"),
    [
        ("IV", [NO, NO, NO, NO]),
        ("III", [NO, MARCH_10, MARCH_25, NO]),
        ("II", [NO, MARCH_10, MARCH_25, "once in seven years"]),
        ("", [NO, MARCH_10, UNKNOWN, UNKNOWN]),
    ],
)
def test_a_small_site_is_told_what_to_file(owner_client, site, category, expected):
    """10 t of fuel give under 1 t of emissions, far below the 5 t of form 2-TP."""
    site.category = category
    site.save()
    page = main_of(owner_client.get(url("forms-due", site, year=2025)))
    assert page.xpath("//li[@data-form]/span/text()") == expected
    assert bool(page.xpath("//*[@data-nothing-due]")) == (category == "IV")
