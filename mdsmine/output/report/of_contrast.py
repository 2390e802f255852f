"""The page for a contrast: a volcano plot, and the complexes and proteins beside it."""

from collections.abc import Mapping

from mdsmine.model.contrast import Contrasted
from mdsmine.output import text
from mdsmine.output.pictures.volcano import points_of
from mdsmine.output.report.page import filled


def page_of(found: Contrasted, parameters: Mapping[str, object]) -> str:
    answer, (points, meaning) = found.answer, points_of(found)
    heights, place = {each.id: round(each.y, 3) for each in points}, {}
    proteins = []
    for at, row in enumerate(answer["proteins"]):
        figures = [row["log2_ratio"], row["fdr"], row["abundance"]]
        rounded = [None if each is None else float(f"{each:.4g}") for each in figures]
        proteins.append([row["protein"], row["protein_id"], *rounded, row["hit"], heights.get(row["protein_id"])])
        place[row["protein_id"]] = at
    data = {
        "lead": text.summary_of(answer),
        "axes": [f"log2 ({answer['group']} / {answer['against']})", meaning],
        "isPullDown": answer["bait"] is not None,
        "maxFdr": answer["max_fdr"],
        "proteins": proteins,
        "complexes": [
            {**row, "members": [place[member] for member in members]}
            for row, members in zip(answer["complexes"], found.members, strict=True)
        ],
        "strays": answer["strays"],
        "unplaced": answer["unplaced"],
        "facts": [[name, text.cell(value)] for name, value in parameters.items() if value is not None],
        "citations": [{"text": answer["methods"], "references": answer["references"]}],
    }
    return filled("contrast.html", f"{answer['group']} against {answer['against']}", ("basics", "contrast"), data=data)
