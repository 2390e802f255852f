import pytest

from mdsmine_loaders.references.reading import read_reference


@pytest.mark.parametrize(
    "text",
    [
        "A B ADE5,7\nC D E\n",
        "A\tB\tADE5,7\t\t\r\n\r\nC\tD\tE\t\t\r\n",
        'A,B,"ADE5,7"\nC,D,E\n',
        "# found by EWCA\n1 A B ADE5,7\n2 C D E\n",
        "one\t\tA\tB\tADE5,7\t\ntwo\tthe second\tC\tD\tE\n",
        'Cluster,Size,Members\n1,3,"A B ADE5,7"\n2,3,"C D E"\n',
        "Complex;ORF\none;A\none;B\ntwo;C\ntwo;D\ntwo;E\none;ADE5,7\n",
        "subunits_gene_name\tcomplex_name\nA;B;None;ADE5,7\tone\nC; D;E\ttwo\n",
    ],
)
def test_every_way_to_list_two_complexes(write, text):
    found = read_reference(write(text.encode("utf-16"))).sets
    assert [list(known.members.values()) for known in found] == [[["A", "B", "ADE5,7"]], [["C", "D", "E"]]]


def test_complex_portal_lists_more_than_proteins(write):
    header = "#Complex ac\tRecommended name\tIdentifiers (and stoichiometry) of molecules in complex\n"
    cell = "P84022(1)|CHEBI:29105(2)|URS00001(1)|CPX-1(1)|Q13485-PRO_0000000001(1)|[P12345,P12346-2](0)"
    [known] = read_reference(write(f"{header}CPX-2\tSMAD\t{cell}\n")).sets
    assert (known.name, known.members) == ("SMAD", {"UniProt": ["P84022", "Q13485", "P12345", "P12346"]})
