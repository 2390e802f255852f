"""Simulated stand-ins for the files of the guide: known complexes of real genes as cliques, and made-up new ones."""

import gzip
import random
from itertools import combinations

import polars as pl

from mdsmine_loaders.knowledge.tables import table_of
from tests.support import samples
from tests.support.files import lines, tab2, tab2_row, zipped

STRING_DETAILED = "4932.protein.physical.links.detailed.v12.0.txt.gz"


def _groups(table, column, wanted):
    """The complexes of the `wanted` genes, of which the first gains a newcomer; and twelve sets that are nothing."""
    chance, known = random.Random(1), table.complexes()
    groups = []
    for symbol in wanted:
        [gene] = table.by_symbol(symbol).genes
        holding = (each for each in known if any(gene in place for place in each.positions) and len(each.positions) > 2)
        groups.append({gene if gene in place else place[0] for place in next(holding).positions})
    listed = {gene for each in known for place in each.positions for gene in place}
    free = [at for at, label in enumerate(table.column(column)) if label and table.column("uniprot")[at]]
    free = chance.sample(sorted(set(free) - listed), 49)
    return [sorted({*groups[0], free[48]}), *map(sorted, groups[1:]), *(free[at : at + 4] for at in range(0, 48, 4))]


def _packed(path, text):
    path.write_bytes(gzip.compress(text.encode()))


def write_yeast(folder):
    table = table_of(4932)
    groups = _groups(table, "systematic_name", ["RPT1", "ARC18"])
    pairs, genes = [pair for group in groups for pair in combinations(group, 2)], sorted(set().union(*groups))
    orf = {gene: table.items(gene, "systematic_name")[0] for gene in genes}
    symbol = {gene: table.column("symbol")[gene] or orf[gene] for gene in genes}
    links = [[f"4932.{orf[a]}", f"4932.{orf[b]}", 900, 900] for pair in pairs for a, b in (pair, pair[::-1])]
    _packed(folder / STRING_DETAILED, lines([["protein1", "protein2", "experimental", "combined_score"], *links], " "))
    info = [[f"4932.{orf[gene]}", symbol[gene], 100, "Simulated"] for gene in genes]
    header = ["#string_protein_id", "preferred_name", "protein_size", "annotation"]
    _packed(folder / "4932.protein.info.v12.0.txt.gz", lines([header, *info]))
    aliases = [[f"4932.{orf[gene]}", orf[gene], "SGD_ID"] for gene in genes]
    _packed(folder / "4932.protein.aliases.v12.0.txt.gz", lines([["#string_protein_id", "alias", "source"], *aliases]))
    (folder / "biogrid.tab").write_text(tab2(*(tab2_row(a, b, names=(symbol[a], symbol[b])) for a, b in pairs)))
    members = [[orf[gene], symbol[gene], "Arp2/3 protein complex"] for gene in groups[1]]
    (folder / "CYC2008_complex.tab").write_text(lines([["ORF", "Name", "Complex"], *members]))


def write_human(folder):
    """Each cell line has nine tenths of one network."""
    table, chance = table_of(9606), random.Random(1)
    groups = _groups(table, "entrez", ["EXOSC2", "PSMA1", "MED6", "VPS35L", "ARID2", "MRPS22"])
    pairs = [[table.items(gene, "entrez")[0] for gene in pair] for group in groups for pair in combinations(group, 2)]
    for name in ("293T", "HCT116"):
        rows = [[*pair, 0.99] for pair in pairs if chance.random() < 0.9]
        (folder / f"{name}.tsv").write_text(lines([["GeneA", "GeneB", "pInt"], *rows]))
    genes = sorted(set().union(*groups))
    screen = [(table.column("symbol")[gene], chance.gauss(-4 if gene in groups[1] else 0, 1)) for gene in genes]
    _packed(folder / "crispr.gene_summary.txt.gz", lines([("Gene", "Pmel1_Input|beta"), *screen]))


def write_literature(folder):
    """What the guide takes from BioGRID, Complex Portal and CORUM: the exosome, and in BioGRID also CCC."""
    table, rows = table_of(9606), []
    exosome = _groups(table, "entrez", ["EXOSC2", "PSMA1", "MED6", "VPS35L", "ARID2", "MRPS22"])[0]
    for genes in (exosome, [table.by_symbol(each).genes[0] for each in ("DENND10", "CCDC22", "COMMD1")]):
        for pair in combinations(genes, 2):
            rows.append(tab2_row(*pair, taxa=(9606, 9606), names=table.symbols(pair)))
            rows[-1][1:3] = (table.items(gene, "entrez")[0] for gene in pair)
    archive = zipped(**{"BIOGRID-ORGANISM-Homo_sapiens-4.4.245.tab3.txt": tab2(*rows)})
    (folder / "BIOGRID-ORGANISM-LATEST.tab3.zip").write_bytes(archive)
    accessions = [table.items(gene, "uniprot")[0] for gene in exosome]
    header = ["#Complex ac", "Recommended name", "Expanded participant list"]
    (folder / "9606.tsv").write_text(
        lines([header, ["CPX-1", "Exosome", "|".join(f"{each}(1)" for each in accessions)]])
    )
    header = ["ComplexID", "ComplexName", "Organism", "subunits(UniProt IDs)"]
    (folder / "corum_humanComplexes.txt").write_text(lines([header, [1, "Exosome", "Human", ";".join(accessions)]]))


def write_sequences(path):
    """Under STRING's ids, for every human gene that has one."""
    table = table_of(9606)
    ids = (each for gene in range(len(table.column("ids"))) for each in table.items(gene, "ids") if "ENSP" in each)
    _packed(path, "".join(f">9606.{each}\nMKTAYIAKQRQISFVKSHFSRQ\n" for each in ids))


def write_experiments(folder):
    nurd = ["CHD4", "MTA1", "MTA2", "HDAC1", "HDAC2", "MBD3", "GATAD2A", "RBBP4"]
    table = samples.shifted(samples.logarithms(["Chd4BF", "RBC_ctrl"]), "Chd4BF", samples.COPS, 6)
    table = table.with_columns(pl.col("gene").replace(samples.COPS, nurd)).unique("gene", keep="first")
    samples.as_maxquant(samples.intensities(table)).write_csv(folder / "proteinGroups.txt", separator="\t")
    table = samples.shifted(samples.logarithms(["ATG12", "WT"]), "ATG12", ["GINS1", "GINS2"], -2)
    table.with_columns(pl.col("gene").replace({"GINS1": "ATG5", "GINS2": "ATG16L1"})).write_csv(folder / "knockout.csv")
    (folder / "fractionations").mkdir()
    for seed in range(3):
        samples.fractionation(seed).write_csv(folder / "fractionations" / f"{seed}.csv")
