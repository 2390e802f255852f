import pytest

from mdsmine_loaders.errors import ReadError
from mdsmine_loaders.references.reading import read_reference
from tests.support.files import lines


@pytest.mark.parametrize(
    "text",
    [
        "A B ADE5,7\nC D E\n",
        "A\tB\tADE5,7\t\t\r\n\r\nC\tD\tE\t\t\r\n",
        'A,B,"ADE5,7"\nC,D,E\n',
        "# found by EWCA\n1 A B ADE5,7\n2 C D E\n",
        "one\t\tA\tB\tADE5,7\t\ntwo\tthe second\tC\tD\tE\n",
        "exosome complex\tComponents of the exosome\tA\tB\tADE5,7\nsecond complex\tthe second\tC\tD\tE\n",
        "Cluster\tScore\tNodes\tNode IDs\n1\t3.0\t3\tA|B|ADE5,7\n2\t3.0\t3\tC|D|E\n",
        'Cluster,Size,Members\n1,3,"A B ADE5,7"\n2,3,"C D E"\n',
        "Complex;ORF\none;A\none;B\ntwo;C\ntwo;D\ntwo;E\none;ADE5,7\n",
        "subunits_gene_name\tcomplex_name\nA;B;None;ADE5,7\tone\nC; D;E\ttwo\n",
    ],
)
def test_every_way_to_list_two_complexes(write, text):
    found = read_reference(write(text.encode("utf-16"))).sets
    assert [list(known.members.values()) for known in found] == [[["A", "B", "ADE5,7"]], [["C", "D", "E"]]]


def test_a_name_before_the_members_is_not_gmt(write):
    found = read_reference(write("Arp2/3 complex\tARP2\tARP3\tARC18\nexosome complex\tRRP4\tRRP6\tDIS3\n")).sets
    assert [known.members["member"] for known in found] == [["ARP2", "ARP3", "ARC18"], ["RRP4", "RRP6", "DIS3"]]


def test_complex_portal_lists_more_than_proteins(write):
    header = "#Complex ac\tRecommended name\tIdentifiers (and stoichiometry) of molecules in complex\n"
    cell = "P84022(1)|CHEBI:29105(2)|URS00001(1)|CPX-1(1)|Q13485-PRO_0000000001(1)|[P12345,P12346-2](0)"
    [known] = read_reference(write(f"{header}CPX-2\tSMAD\t{cell}\n")).sets
    assert (known.name, known.members) == ("SMAD", {"UniProt": ["P84022", "Q13485", "P12345", "P12346"]})


def test_strings_terms_are_taken_from_one_category(write):
    rows = [["#string_protein_id", "category", "term", "description"]]
    rows += [[f"9.{name}", "Cellular Component (Gene Ontology)", "GO:1", "A complex"] for name in "ABC"]
    rows += [[f"9.{name}", "Protein Domains (Pfam)", "PF1", "A domain"] for name in "AD"]
    reference = read_reference(write(lines(rows)))
    assert [(each.name, each.members) for each in reference.sets] == [("A complex", {"member": ["9.A", "9.B", "9.C"]})]
    assert "2 rows of others" in reference.warnings[0]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("which\twho\thow sure\n" + "".join(f"c{at // 3}\tP{at}\t0.9\n" for at in range(6)), "which,who"),
        ("".join(f"P{at}\tc{at // 3}\n" for at in range(6)), "2,1"),
        ("0.9\tP0;P1;P2\n0.8\tP3;P4;P5\n", "2"),
    ],
)
def test_a_table_that_fits_nothing_is_refused_until_its_columns_are_named(write, text, columns):
    with pytest.raises(ReadError, match="name the columns"):
        read_reference(write(text))
    found = read_reference(write(text), columns).sets
    assert [list(each.members.values()) for each in found] == [[["P0", "P1", "P2"]], [["P3", "P4", "P5"]]]


@pytest.mark.parametrize("slip", ["RING", "Ring.", "\uff32ing"])
def test_a_slip_in_the_name_of_a_set_gets_a_warning(write, slip):
    [warning] = read_reference(write(f"complex\tgene\nRing\tAAA1\nRing\tBBB1\n{slip}\tCCC1\n")).warnings
    assert f'"Ring" and "{slip}"' in warning
