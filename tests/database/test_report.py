"""The report, in a real browser."""

import csv
import io
import re
from itertools import combinations

import networkx as nx
import polars as pl
import pytest

import mdsmine
from mdsmine.analysis.lookup import best_rank_of, only_protein
from mdsmine.output.pictures.colours import UNMEASURED
from mdsmine_loaders.knowledge.tables import table_of
from tests.analysis.test_parts import gmt, two_halves
from tests.analysis.test_species import YEAST_ARP
from tests.api.test_notebook import VALUES
from tests.support import samples
from tests.support.files import HOSTILE, cliques, lines, tab2, tab2_row
from tests.support.genes import human
from tests.support.purified import as_table, screen
from tests.support.web import browser_page

ODD = " ".join(HOSTILE)
SIZES = pytest.mark.parametrize("size", [(1400, 1000), (390, 800)], ids=["desktop", "phone"])
OVERLAPS = """selector => {
  const boxes = [...document.querySelectorAll(selector)].map((text) => text.getBoundingClientRect());
  const cross = (a, b) => Math.min(a.right, b.right) > Math.max(a.left, b.left)
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
  return [boxes.length, boxes.filter((a, i) => boxes.slice(i + 1).some((b) => cross(a, b))).length];
}"""


def opened(page, path, size=(1400, 1000), address=""):
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    page.goto("about:blank")
    page.goto(path.as_uri() + address)
    page.wait_for_selector("body[data-ready]")


@pytest.fixture(scope="module")
def browser():
    with browser_page() as parts:
        yield parts


@pytest.fixture
def page(browser):
    page, outside, errors = browser
    yield page
    assert (outside, errors) == ([], [])


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """2,000 complexes. The first has hostile names, and shares one with a triangle."""
    folder = tmp_path_factory.mktemp("report")
    triangles = [[f"P{index}{letter}" for letter in "abc"] for index in range(1999)]
    triangles[0][0] = HOSTILE[0]
    (folder / "net.txt").write_text("from\tto\tweight\n" + cliques(HOSTILE, *triangles, weight=0.75))
    (folder / "known.gmt").write_text(lines([[f"=<img src=x onerror=alert(1)>{ODD}", "", *HOSTILE[1:]]]))
    found = mdsmine.mine(mdsmine.read(folder / "net.txt")).annotate(folder / "known.gmt", source=ODD)
    found.report(output=folder / "report.html")
    return folder / "report.html"


@SIZES
def test_search_filter_map_and_links(page, large, size):
    opened(page, large, size)
    rows, heading = page.locator("#complexes tbody tr"), page.locator("#heading")
    assert (page.inner_text("#lead")[:15], page.locator("#discs circle").count()) == ("2,000 complexes", 2000)
    assert page.locator("#map").bounding_box()["y"] < 300
    assert rows.count() == 25  # What keeps it quick: the table holds no more than it shows.
    assert heading.inner_text().startswith("1. =<img src=x")
    assert sorted(page.locator("#drawing text").all_text_contents()) == sorted(HOSTILE)
    assert [page.locator(f"#drawing {part}").count() for part in ("line", "rect.out")] == [45, 1]
    assert page.locator("img, b").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= size[0]
    for selector in ("#captions text", "#drawing text"):
        shown, overlapping = page.evaluate(OVERLAPS, selector)
        assert shown > 3
        assert overlapping == 0

    page.select_option("#group", "new")
    page.click("#next")
    assert page.inner_text("#count") == "26 to 50 of 1,999"
    page.fill("#search", "p1321B")
    assert (rows.count(), sorted(page.locator("#drawing text").all_text_contents())) == (
        1,
        ["P1321a", "P1321b", "P1321c"],
    )
    assert page.locator("#discs circle:not(.out)").count() == 1
    page.fill("#search", "nothing of the kind")
    assert page.text_content("#count") == "No complex"
    page.fill("#search", "")

    page.locator("#discs circle").nth(700).click()
    page.wait_for_function("() => document.getElementById('heading').textContent.startsWith('701. ')")
    assert heading.bounding_box()["y"] < size[1]
    opened(page, large, size, "#complex-1")
    page.click("#details a.overlap")
    page.wait_for_function("() => document.getElementById('figures').textContent.startsWith('3 proteins')")
    page.go_back()
    page.wait_for_function("() => document.getElementById('figures').textContent.startsWith('10 proteins')")
    out = page.locator("#details a[target]").evaluate_all("links => links.map((link) => link.href)")
    assert "https://www.uniprot.org/uniprotkb?query=%3C%2Fscript%3E%3Cb%3E" in out


def test_the_keyboard_the_order_and_the_download(page, large):
    opened(page, large)
    before = page.get_attribute("#world", "transform")
    page.focus("#map")
    page.keyboard.press("+")
    assert page.get_attribute("#world", "transform") != before
    page.keyboard.press("0")
    assert page.get_attribute("#world", "transform") == before
    page.locator("#complexes tbody a").first.focus()
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    page.wait_for_function("() => document.getElementById('heading').textContent.startsWith('3. ')")
    assert page.evaluate("document.activeElement.hash") == "#complex-3"

    for expected in ("3", "10"):
        page.click("th:has-text('Size')")
        assert page.locator("#complexes tbody tr td").nth(4).inner_text() == expected
    page.select_option("#tier", "high")
    with page.expect_download() as download:
        page.click("#download")
    table = list(csv.DictReader(io.StringIO(download.value.path().read_text(encoding="utf-8-sig"))))
    assert table[0]["Complex"] == f"'=<img src=x onerror=alert(1)>{ODD}"
    assert len(table) > 25
    assert {row["Tier"] for row in table} == {"high"}
    assert set(table[0]["Members"].split("|")) == set(HOSTILE)


def test_evidence_subunits_and_the_paragraph_come_from_the_database(page, db, write, tmp_path):
    db.load(write(tab2(*(tab2_row(a, b, pubmed=42) for a, b in nx.complete_graph(range(1, 6)).edges))), network=ODD)
    db.mine(run=ODD)
    db.names(write(lines([["GeneID", "uniprot"], *([900 + at, f"P0000{at}"] for at in range(1, 6))]), "names.tsv"))
    portal = [
        ["#Complex ac", "Recommended name", "Expanded participant list"],
        ["CPX-7", "ring", "P00001|P00002|P00003|P00004"],
    ]
    db.annotate(write(lines(portal), "portal.tsv"))
    db.report(output=tmp_path / "report.html", run=ODD)
    opened(page, tmp_path / "report.html")
    assert page.title() == f"{ODD}: {ODD}"
    assert "GEN5 (core) interacts with 4 of the members of ring" in page.inner_text("#details")
    assert page.get_attribute("text=CPX-7", "href") == "https://www.ebi.ac.uk/complexportal/complex/CPX-7"
    assert page.get_attribute("a:text-is('UniProt')", "href") == "https://www.uniprot.org/uniprotkb/P00001/entry"
    page.click("#interactions summary")
    assert "publications 42; systems Two-hybrid" in page.inner_text("#interactions table")
    assert page.text_content("#cite p") == db.cite(run=ODD)["text"]
    assert page.locator("#tiers tbody td").all_text_contents()[:2] == ["high", "1"]


@SIZES
def test_a_comparison(page, tmp_path, size):
    before = nx.relabel_nodes(nx.ring_of_cliques(6, 6), dict(enumerate(HOSTILE)))
    after = before.copy()
    after.remove_edges_from(nx.complete_graph(range(12, 18)).edges)
    after.add_edges_from((member, member + 12) for member in range(12, 18))
    mdsmine.mine(before).compare(mdsmine.mine(after), output=tmp_path / "changes.html")
    opened(page, tmp_path / "changes.html", size)
    assert "1 lost" in page.inner_text("#lead")
    page.select_option("#group", "lost")
    assert sorted(page.locator("#drawing text").all_text_contents()) == list(map(str, range(12, 18)))
    assert page.locator("#drawing line[stroke='#D55E00']").count() == 15


def test_publications_are_links_and_their_ids_stay_text(page, write, tmp_path):
    papers = "14690591;doi:10.1000/a#b;doi:10.1000/<img/src=x/onerror=alert(1)>"
    path = write(lines([("bait", "prey", "pubmed"), *((a, b, papers) for a, b in ("AB", "BC", "AC"))]))
    mdsmine.mine(mdsmine.read(path)).report(output=tmp_path / "report.html")
    opened(page, tmp_path / "report.html", address="#complex-1")
    links = page.locator("#details a").evaluate_all("links => links.map((link) => link.href)")
    assert {"https://pubmed.ncbi.nlm.nih.gov/14690591/", "https://doi.org/10.1000/a%23b"} <= set(links)
    assert "<img/src=x/onerror=alert(1)>" in page.inner_text("#details")
    assert "Basis “replicated”" in page.inner_text("#details")
    assert "replicated" in page.inner_text("#complexes tbody")


def test_one_source_of_a_combined_network_is_marked_and_selects(page, write, tmp_path):
    ours = nx.Graph([(member, "NEW") for member in "ABCD"])
    both = mdsmine.combine({"public": write(cliques("ABCD", "EFG", "HIJ")), ODD: ours})
    mdsmine.mine(both).report(output=tmp_path / "report.html")
    opened(page, tmp_path / "report.html")
    page.select_option("#source", ODD)
    assert page.inner_text("#count") == "1 to 1 of 1"
    assert page.get_attribute("#drawing .marked", "d").count("M") == 4
    assert page.locator("#drawing .star").count() == 1
    assert f"seen in {ODD}" in page.inner_text("#drawing-key")
    page.click("#interactions summary")
    assert page.inner_text("#interactions table").count(f"sources {ODD}") == 4


COVERED = """() => {
  const discs = [...document.querySelectorAll("#discs circle")].map((disc) => disc.getBoundingClientRect());
  const holds = (box, x, y) => box.left < x && x < box.right && box.top + 2 < y && y < box.bottom - 2;
  return [...document.querySelectorAll("#captions text")].map((text) => text.getBoundingClientRect())
    .filter((box) => discs.some((disc) => holds(box, disc.x + disc.width / 2, disc.y + disc.height / 2))).length;
}"""


def test_on_a_phone_the_confidence_is_whole_and_no_name_covers_a_disc(page, large):
    opened(page, large, (390, 800))
    cell = page.locator("#complexes td.confidence").first.bounding_box()
    frame = page.locator("#list .scroll").bounding_box()
    assert cell["x"] + cell["width"] <= frame["x"] + frame["width"] + 0.5
    assert page.evaluate(COVERED) == 0


def test_the_search_finds_parts_and_proteins_that_are_in_no_complex(page, write, tmp_path):
    graph = two_halves()
    graph.add_weighted_edges_from([(HOSTILE[0], "KU80", 1), (HOSTILE[0], "A", 0.1)])
    named = mdsmine.mine(graph).annotate(gmt(write, whole="ABCDEFUVWXYZ", barrel="UVWXYZ"))
    named.report(output=tmp_path / "report.html")
    opened(page, tmp_path / "report.html")
    page.fill("#search", "barrel")
    assert "barrel: U, V, W, X, Y, Z" in page.inner_text("#details")
    assert page.is_hidden("#notice")
    page.fill("#search", HOSTILE[0].upper())
    assert f"{HOSTILE[0]} is in no complex. It likely forms a pair with KU80." in page.inner_text("#notice")
    page.click("#notice a")
    page.wait_for_selector("#notice", state="hidden")
    assert page.inner_text("#heading") == "1. whole"
    page.fill("#search", "typo")
    assert "“typo” is not in the network" in page.inner_text("#notice")


def test_a_page_of_some_complexes_keeps_the_rest_of_the_network_to_itself(tmp_path):
    found = mdsmine.mine(nx.Graph([*nx.barbell_graph(4, 0).edges, (0, "SECRET")]))
    for listed, is_there in ((found, True), (found[:1], False)):
        listed.report(output=tmp_path / "report.html")
        assert ("SECRET" in (tmp_path / "report.html").read_text()) == is_there


@SIZES
def test_the_coloured_report(page, tmp_path, size):
    found = mdsmine.mine(nx.relabel_nodes(nx.ring_of_cliques(20, 8), "G{}".format))
    found.report(output=tmp_path / "report.html", values=VALUES, value=ODD)
    opened(page, tmp_path / "report.html", size)
    assert f"median {ODD}" in page.inner_text("#map-key")
    assert page.locator("#discs .high").count() == 2
    assert page.locator(f"#discs [fill='{UNMEASURED}']").count() == 1
    for protein, sign in (("G0", -1), ("G8", 1)):
        page.click("th:has-text('Median')")
        medians = page.locator("#complexes td.value").all_text_contents()
        assert medians[-1] == ""
        assert sign * float(medians[0]) > 2
        assert protein in page.locator("#drawing text").all_text_contents()
        assert page.locator(f"#drawing rect[fill='{UNMEASURED}']").count() == (protein == "G0")
    assert page.locator("img, b").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= size[0]


def test_known_complexes_and_paralogues(page, tmp_path):
    graph = human()
    graph.add_edges_from([("ARID2", "TP53"), ("BRD7", "MYC"), ("PBRM1", "JUN")])
    found = mdsmine.mine(graph)
    found.report(output=tmp_path / "report.html")
    opened(page, tmp_path / "report.html")
    rows = page.locator("#complexes tbody tr")
    assert (rows.count(), page.locator("#dots circle").count()) == (len(found), 1)
    assert "paralogues" in page.inner_text("#map-key")
    page.check("#paralogues")
    assert rows.count() == len(found) - 1
    assert "ALDOA" not in page.inner_text("#complexes")

    assert page.is_hidden("#known")
    page.fill("#search", "pbaf")
    page.locator("#known details").evaluate_all("all => all.forEach((each) => (each.open = true))")
    assert re.search(
        r"(?s)PBAF.*In this network: ARID2, BRD7, PBRM1\. Absent: .*PHF10.*No mined complex", page.inner_text("#known")
    )
    page.fill("#search", "GINS complex")
    page.locator("#known a").first.click()
    page.wait_for_function("() => location.hash.startsWith('#complex-')")
    assert "GINS" in page.inner_text("#heading")


def test_members_that_are_held_by_co_purification_are_marked(page, write, tmp_path):
    found = mdsmine.mine(mdsmine.read(write(as_table(screen()))))
    found.report(output=tmp_path / "report.html")
    opened(page, tmp_path / "report.html", address=f"#complex-{found.select(protein='SUB0')[0].rank}")
    assert [page.locator(f"#drawing {part}").count() for part in (".held", "line")] == [6, 22]
    assert page.inner_text("#details").count("It comes down with the others, with the baits HUB") == 6


@SIZES
def test_the_page_of_a_contrast(page, tmp_path, size):
    table = samples.shifted(samples.logarithms(["KO", "WT"]), "KO", [*samples.GINS, samples.STRANGER], -2)
    table = samples.shifted(table, "KO", samples.COPS, 1).with_columns(pl.col("gene").replace(samples.STRANGER, "<b>x"))
    sheet = {name: ODD if name < "W" else "WT" for name in table.columns[1:]}
    mdsmine.contrast(table, group=ODD, against="WT", samples=sheet, output=tmp_path / "page.html")
    opened(page, tmp_path / "page.html", size)
    assert page.inner_text("#heading") == "GINS complex"
    assert sorted(page.locator("#marked circle").all_text_contents()) == samples.GINS
    page.locator("#tested tbody a").nth(1).click()
    page.wait_for_function("() => document.getElementById('heading').textContent.includes('COP9')")
    page.go_back()
    page.wait_for_function("() => document.getElementById('heading').textContent.includes('GINS')")
    page.fill("#search", "<B>x")
    assert page.inner_text("#figures") == "In none of the listed complexes."
    assert page.locator("#members td").all_text_contents()[::3] == ["<b>x", "yes"]
    assert page.locator("img, b").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= size[0]


def test_the_page_of_a_pull_down_links_to_the_preys_outside_its_complexes(page, tmp_path):
    table = samples.shifted(samples.logarithms(["IP", "IgG"]), "IP", [*samples.ARP, samples.STRANGER, "COPS5"], 6)
    mdsmine.contrast(table, group="IP", against="IgG", bait="ARPC2", output=tmp_path / "page.html")
    opened(page, tmp_path / "page.html")
    assert page.inner_text("#unplaced a") == samples.STRANGER
    page.click("#strays a")
    page.wait_for_function("() => document.querySelector('#members td').textContent === 'COPS5'")
    assert page.inner_text("#figures") == "In none of the listed complexes."


@pytest.fixture(scope="module")
def named(tmp_path_factory):
    """Complexes that a loose search would mix up, in a network with today's symbols."""
    keops, exocyst = ["TP53RK", "TPRKB", "OSGEP"], [f"EXOC{n}" for n in (1, 2, 3, 4, 5, 6, "6B", 7)]
    groups = [keops, ["TP53", "MDM2", "MDM4", "USP7"], ["VPS35L", "VPS26C", "VPS29", "DENND10", "SNX17"], exocyst]
    groups += [["IFT70A", "IFT52", "IFT88", "IFT46"], ["SEPTIN2", "SEPTIN6", "SEPTIN7", "SEPTIN9"]]
    graph = nx.Graph([*(pair for group in groups for pair in combinations(group, 2)), ("WT1", "MYC"), ("EXOC8", "JUN")])
    found = mdsmine.mine(mdsmine.read(graph, names="builtin"))
    found.report(output=(path := tmp_path_factory.mktemp("named") / "report.html"))
    return path


def drawn(page):
    return page.locator("#drawing text").all_text_contents() if page.is_visible("#chosen") else []


def test_exact_names_aliases_and_isoforms_win_under_any_sort(page, named):
    opened(page, named)
    page.click("th:has-text('Size')")
    for typed, member in {"TP53": "TP53", "p04637-2": "TP53", "C16orf62": "VPS35L", "sept7": "SEPTIN7"}.items():
        page.fill("#search", typed)
        assert (member in drawn(page), page.inner_text("#count")) == (True, "1 to 1 of 1")
    assert "sept7 is SEPTIN7 here" in page.inner_text("#notice")


def test_accessions_match_whole_and_partial_matches_are_called_so(page, named):
    opened(page, named)
    for typed, is_found in {"Q86WT1": True, "WT1": False, "Q86WT": False}.items():
        page.fill("#search", typed)
        assert ("IFT70A" in drawn(page)) == is_found
    page.fill("#search", "SEPTI")
    assert "SEPTIN7" in drawn(page)
    assert "partial matches" in page.inner_text("#notice")


def test_several_genes_get_an_answer_each(page, named):
    opened(page, named)
    page.check("#paralogues")
    page.fill("#search", "TP53, VPS29 WT1;BRCA1 SEPTIN2")
    assert page.inner_text("#count") == "1 to 2 of 2"
    for answer in (
        "WT1 is in no complex",
        "“BRCA1” is not in the network",
        "SEPTIN2 is in a complex that is hidden by a filter",
    ):
        assert answer in page.inner_text("#notice")


def test_the_address_follows_the_view_and_back_restores_it(page, named):
    def view():
        return (
            page.inner_text("#heading"),
            page.input_value("#search"),
            page.input_value("#group"),
            page.inner_text("#complexes"),
        )

    opened(page, named)
    steps = [
        lambda: page.locator("#complexes tbody a").nth(2).click(),
        lambda: page.click("th:has-text('Size')"),
        lambda: page.select_option("#group", "known"),
        lambda: page.locator("#search").press_sequentially("EXOC1"),
        lambda: page.locator("#drawing rect").last.click(),
    ]
    seen = [(page.url, view())]
    for step in steps:
        step()
        seen.append((page.url, view()))
        assert page.url.endswith(page.get_attribute("#permalink", "href"))
    assert len({address for address, _ in seen}) == len(seen)
    for address, earlier in reversed(seen[:-1]):
        page.go_back()
        page.wait_for_function("text => document.getElementById('search').value === text", arg=earlier[1])
        assert (page.url, view()) == (address, earlier)
    for address, earlier in seen:
        opened(page, named, address="#" + address.partition("#")[2])
        assert view() == earlier


def test_counts_say_what_they_count_and_name_what_was_missed(page, named):
    opened(page, named, address="#search=EXOC1")
    details = page.inner_text("#details")
    assert "7 of its 8 subunits are here, as 8 proteins" in details
    assert "In the network, but not in this complex: EXOC8." in details
    page.fill("#search", "exocyst")
    page.locator("#known details").evaluate_all("all => all.forEach((each) => (each.open = true))")
    assert "These 9 proteins are 8 subunits" in page.inner_text("#known")


def test_a_comparison_counts_the_proteins_shown_and_explains_a_blank_rank(page, tmp_path):
    yeast, human = nx.complete_graph(YEAST_ARP), nx.complete_graph([*samples.ARP, "ARPC1A"])
    mdsmine.mine(yeast).compare(mdsmine.mine(human), output=tmp_path / "page.html")
    opened(page, tmp_path / "page.html", address="#search=ACTR2")
    assert "ARP2 = ACTR2" in drawn(page)
    assert "Among the 7 proteins shown, the first network has 21 interactions and the second has 21" in page.inner_text(
        "#details"
    )
    assert "A blank rank means" in page.inner_text("#explanation")


def test_values_are_explained_filtered_and_ordered(page, tmp_path):
    found = mdsmine.mine(nx.relabel_nodes(nx.ring_of_cliques(20, 8), "G{}".format))
    title = "Mitochondrial proton-transporting ATP synthase complex"
    found.annotate({title: [f"G{n}" for n in range(8)]}).report(output=tmp_path / "page.html", values=VALUES, value=ODD)
    opened(page, tmp_path / "page.html", (1280, 800), "#search=G1")
    assert all(words in page.inner_text("#explanation") for words in ("Mann-Whitney", "It is blank if"))
    assert page.locator("#complexes td.title").evaluate(
        "cell => cell.scrollWidth <= cell.clientWidth && cell.clientWidth > 200"
    )
    listed = [float(each) for each in re.findall(r"^G\d+: (-?[\d.]+)\.", page.inner_text("#details"), re.MULTILINE)]
    assert (len(listed), listed) == (7, sorted(listed))
    page.fill("#search", "")
    page.check("#significant")
    assert page.inner_text("#count") == "1 to 2 of 2"


def test_on_a_phone_the_result_of_a_search_comes_into_view(page, named):
    opened(page, named, (390, 800))
    page.locator("#search").press_sequentially("VPS29")
    assert 0 < page.locator("#heading").bounding_box()["y"] < 600
    assert page.evaluate("document.activeElement.id") == "search"


@pytest.mark.slow
@pytest.mark.parametrize("names", ["builtin", "entrez_to_symbol.tsv.gz"])
def test_the_search_agrees_with_show_for_every_gene_of_bioplex(page, all_data, tmp_path, names):
    folder, table = all_data / "two-cell-lines", table_of(9606)
    found = mdsmine.mine(
        mdsmine.read(folder / "293T.tsv.gz", bait=1, names=names if names == "builtin" else folder / names)
    )
    found.report(output=tmp_path / "report.html")
    result, lookup = found._result(), found._lookup
    genes = {gene for each in lookup.organism.genes.values() for gene in each.genes}
    asked = {name for gene in genes for column in ("symbol", "earlier") for name in table.items(gene, column)}
    expected = {}
    for name in asked | {each.name for each in lookup.proteins.values()}:
        if len(lookup.candidates(name)) == 1:
            protein = only_protein(lookup, name, "293T")  # These two steps are how `show` finds its complex.
            expected[name] = [protein.name, best_rank_of(result, protein) if protein.id in result.ranks_of else None]
    opened(page, tmp_path / "report.html")
    program = """names => names.map((name) => {
      const { asked, found, isPartial } = meaningOf(name);
      return [isPartial ? null : asked[0]?.[1].map(nameOf).join(), found[0]?.rank ?? null];
    })"""
    assert len(expected) > 20_000
    assert dict(zip(expected, page.evaluate(program, list(expected)), strict=True)) == expected
