"""Make docs/reference/recipes.md from the ready queries: python scripts/write_recipes.py"""

from pathlib import Path

from mdsmine_procedures.ready_queries import ready_queries

PAGE = Path(__file__).resolve().parent.parent / "docs" / "reference" / "recipes.md"
_LIBRARY = "../../procedures/mdsmine_procedures/library"
_INTRODUCTION = """\
<!-- Made by scripts/write_recipes.py. -->
# Cypher recipes

Run one with `mdsmine-db query --name NAME`. That fills in `$network` and `$run` from `--network` and
`--run`, and finds `$protein` by any of its names. Each name below leads to its Cypher, which `queries --json` prints
too. In Neo4j Browser, set the parameters yourself: `:param {network: 'biogrid', run: 'default'}`. Recipes that name
`Protein` need a loaded network; the others also work on a [graph mined in place](servers.md#mining-a-graph-in-place).

| recipe | what it lists |
|---|---|
"""


def recipes() -> str:
    rows = []
    for query in ready_queries():
        sentences = [query.description]
        sentences += [f"`${name}`: {meaning}." for name, meaning in query.required.items()]
        sentences += [f"`${name}` is {value} by default." for name, value in query.defaults.items()]
        rows.append(f"| [{query.name}]({_LIBRARY}/{query.name}.cypher) | {' '.join(sentences)} |\n")
    return _INTRODUCTION + "".join(rows)


if __name__ == "__main__":
    PAGE.write_text(recipes(), encoding="utf-8")
