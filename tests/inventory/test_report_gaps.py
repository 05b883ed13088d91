from inventory.exchange.site_file import read_site_file
from inventory.exchange.storing import store_site
from tests.filing import ready_site_file
from tests.pages import main_of, submit, url


def test_what_would_be_printed_as_missing_is_named_before_issuing(owner_client, owner):
    site = store_site(read_site_file(ready_site_file()), owner, None, "site-file")

    def links():
        page = main_of(owner_client.get(url("filing", site)))
        return {link.text: link.get("href") for link in page.xpath("//div[@id='gaps']//a")}

    engine = site.engines.get()
    engine.years.update(hours=None)
    gaps = links()
    hours = {f"{engine.pk}.hours": "500", f"{engine.pk}.hours_per_day": "2"}
    submit(owner_client, gaps["Hours a day and in the year"], hours)
    submit(owner_client, gaps["The previous inventory"].split("#")[0], previous_inventory="Первая")
    back = submit(owner_client, gaps["Your name"], last_name="Фамилия")
    assert back.url == url("filing", site, year=2025)
    assert links() == {}
