from tests.support.files import HOSTILE, cliques, lines
from tests.support.web import browser_page


def test_the_page_works_offline_with_5000_complexes_and_hostile_names(db, write, tmp_path):
    odd = " ".join(HOSTILE)
    triangles = [[f"P{index}{letter}" for letter in "abc"] for index in range(4999)]
    triangles[0][0] = HOSTILE[0]
    db.load(write("from\tto\tweight\n" + cliques(HOSTILE, *triangles, weight=0.75)), network=odd)
    db.mine(run=odd)
    db.annotate(write(lines([[f"<img src=x onerror=alert(1)>{odd}", "", *HOSTILE]]), "known.gmt"), source=odd)
    db.report(output=tmp_path / "report.html", run=odd)

    with browser_page() as (page, outside, errors):
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "report.html").as_uri())
        rows = page.locator("#complexes tbody tr")
        assert page.title() == f"{odd}: {odd}"
        assert "5,000 complexes" in page.inner_text("#summary")
        assert page.inner_text("#count") == "1 to 25 of 5,000"
        assert rows.count() == 25  # What keeps it quick: the page holds no more than it shows.
        assert page.locator("#sizes rect").count() == 8
        assert page.inner_text("#heading").startswith("1. <img src=x")
        assert sorted(page.locator("#drawing text").all_text_contents()) == sorted(HOSTILE)
        assert [page.locator(f"#drawing {part}").count() for part in ("line", "circle.shared")] == [45, 1]
        assert "weight 0.75" in page.locator("#drawing line title").first.text_content()
        assert page.locator("img, b").count() == 0

        page.click("#details button")
        assert "3 proteins" in page.inner_text("#figures")
        page.click("th:has-text('Size')")
        assert rows.first.locator("td").nth(4).inner_text() == "3"
        page.click("th:has-text('Size')")
        assert rows.first.locator("td").nth(4).inner_text() == "10"
        page.check("#novel")
        page.click("#next")
        assert page.inner_text("#count") == "26 to 50 of 4,999"
        page.fill("#search", "p4321B")
        assert (rows.count(), sorted(page.locator("#drawing text").all_text_contents())) == (1, triangles[4321])
        page.fill("#search", "nothing of the kind")
        assert page.inner_text("#count") == "No complex"
    assert (outside, errors, len(requests)) == ([], [], 1)
