"""Which of the providers' sets are complexes, and what to call them. These lists are model-labelled."""

import re

# A gene group of HGNC is a complex if its name says so, unless it also says that its genes are only alike.
_OF_A_COMPLEX = re.compile(r"(?i)\b(sub)?complex\b|\wsome$|snRNP|particle$|holoenzyme|^ESCRT-(0|I|II|III)$")
_OF_A_FAMILY = re.compile(r"(?i)family|containing|interacting|assembly factors")
_NO_COMPLEX = {
    "Histocompatibility complex",
    "Large ribosomal subunit biogenesis complex",
    "NF-kappa B complex subunits",
    "Wnt enhanceosome complex",
}
# The groups that are complexes although their names do not say so, and those that a biologist calls otherwise.
_GROUPS = {
    "Axonemal radial spoke subunits": "Radial spoke",
    "Calcineurin subunits": "Calcineurin",
    "Chaperonin containing TCP1": "Chaperonin-containing T-complex",
    "Clathrin subunits": "Clathrin complex",
    "Cleavage and polyadenylation specific factor subunits": "Cleavage and polyadenylation specificity factor complex",
    "Cleavage stimulation factor subunits": "Cleavage stimulation factor complex",
    "Components of oligomeric golgi complex": "COG complex",
    "Condensin I subunits": "Condensin I complex",
    "Condensin II subunits": "Condensin II complex",
    "Constitutive centromere associated network": "Constitutive centromere-associated network",
    "Dolichyl-phosphate mannosyltransferase subunits": "Dolichol-phosphate mannosyltransferase complex",
    "Dynactin subunits": "Dynactin complex",
    "Dynein 1 complex subunits": "Cytoplasmic dynein complex",
    "Dynein 2 complex subunits": "Dynein-2 complex",
    "Dyneins, axonemal inner arm I1/f complex subunits": "Axonemal inner dynein arm I1/f",
    "Dyneins, axonemal outer arm complex subunits": "Axonemal outer dynein arm",
    "Eukaryotic translation initiation factor 3": "Eukaryotic translation initiation factor 3 complex",
    "Glutamyl-tRNA amidotransferase subunits": "Glutamyl-tRNA amidotransferase complex",
    "L ribosomal proteins": "Cytosolic large ribosomal subunit",
    "Large subunit mitochondrial ribosomal proteins": "Mitochondrial large ribosomal subunit",
    "Mitochondrial complex II: succinate dehydrogenase subunits": "Mitochondrial respiratory chain complex II",
    "Mitochondrial complex III: ubiquinol-cytochrome c reductase complex subunits": (
        "Mitochondrial respiratory chain complex III"
    ),
    "Mitochondrial complex IV: cytochrome c oxidase subunits": "Mitochondrial respiratory chain complex IV",
    "Mitochondrial complex V: ATP synthase subunits": "Mitochondrial ATP synthase complex",
    "Mitochondrial contact site and cristae organizing system subunits": "MICOS complex",
    "Nucleoporins": "Nuclear pore complex",
    "Phosphorylase kinase subunits": "Phosphorylase kinase complex",
    "Protein kinase A subunits": "cAMP-dependent protein kinase complex",
    "S ribosomal proteins": "Cytosolic small ribosomal subunit",
    "Septins": "Septin complex",
    "Small subunit mitochondrial ribosomal proteins": "Mitochondrial small ribosomal subunit",
    "V-type ATPase subunits": "Vacuolar proton translocating ATPase complex",
    "Volume regulated anion channel subunits": "Volume-regulated anion channel",
    "minichromosome maintenance 2-7 complex": "MCM complex",
    "tRNA-splicing endonuclease subunits": "tRNA-splicing endonuclease complex",
    "tri-snRP complex": "U4/U6.U5 tri-snRNP complex",
}
# Terms of the Gene Ontology that stand for many complexes of one kind, although they have next to no terms below them.
_CLASSES = re.compile(
    r"(?i)((large |small )?ribosomal subunit|polysome|membrane coat|RNA polymerase II, holoenzyme|filamentous actin"
    r"|incipient cellular bud site|chylomicron|ciliary transition fiber|centriolar subdistal appendage"
    r"|.*-forming collagen.*|.*lipoprotein particle|proton-transporting two-sector .*|clathrin coat of .*"
    r"|(RNA polymerase|acetyltransferase|endonuclease|caspase|dynein|connexin|protein-lipid|INO80-type|TOR"
    r"|(voltage-gated )?(calcium|sodium|chloride) channel|guanyl-nucleotide exchange factor"
    r"|(protease|peptidase) inhibitor|Ig. immunoglobulin"
    r"|serine-type (endo)?peptidase|(G protein-coupled|neurotransmitter|GABA|semaphorin) receptor"
    r"|ATPase dependent transmembrane transport|messenger ribonucleoprotein|phospholipid-translocating ATPase"
    r"|toxin-antitoxin|efflux pump|sigma factor antagonist|formate dehydrogenase|potassium:proton antiporter"
    r"|nucleocytoplasmic transport|clathrin adaptor|.*superfamily) complex)"
)
# Terms that are one complex to a biologist, although they have many terms below them.
SPECIFIC_TERMS = {
    "B cell receptor complex",
    "SCF ubiquitin ligase complex",
    "SNARE complex",
    "U12-type spliceosomal complex",
    "U2-type spliceosomal complex",
    "box H/ACA RNP complex",
    "cyclin-dependent protein kinase holoenzyme complex",
    "integrin complex",
    "laminin complex",
    "mismatch repair complex",
    "mitochondrial outer membrane translocase complex",
    "proteasome complex",
}
# Pull-downs catch ribosomes while they are assembled, and no provider lists their proteins together with the factors.
RIBOSOME = "Cytosolic ribosome with its assembly factors"
RIBOSOME_GROUPS = {"L ribosomal proteins", "S ribosomal proteins", "Ribosomal biogenesis factors", "SSU processome"}
RIBOSOME_TERM = "GO:0030684"
# What tells one of Complex Portal's variants from the others.
_VARIANT = re.compile(r",? [Vv]ariant\b.*|, (?!class ).*")
# What a biologist writes for these names of any provider. Entries of Complex Portal that get one name are variants.
_SHORTER = {
    r"Polybromo-associated SWI/SNF ATP-dependent chromatin remodeling complex": "PBAF complex",
    r"GBAF \(SWI/SNF\) ATP-dependent chromatin remodeling complex": "GBAF complex",
    r".*SWI/SNF ATP-dependent chromatin remodeling complex": "BAF complex",
    r"MBD./NuRD nucleosome remodeling and deacetylase complex": "NuRD complex",
    r"(Nuclear|Cytoplasmic|Nucleolar|Nuclear/nucleolar) exosome complex": "RNA exosome complex",
    r"(PCAF|GCN5)-containing ATAC complex": "ATAC complex",
    r"MICOS mitochondrial contact site and cristae organizing system complex": "MICOS complex",
    r"Ubiquitous (AP-. Adaptor complex)": r"\1",
    r"RNA polymerase transcription factor SL1 complex": "SL1 complex",
    r"Core mediator complex": "Mediator complex",
    r"CKM complex": "Mediator kinase module (CKM)",
    r"Nuclear pore": "Nuclear pore complex",
    r"Nuclear mitotic cohesin complex": "Cohesin complex",
    r"SCAR(/WAVE)? complex": "WAVE regulatory complex",
    r"Actin.related protein 2/3 complex": "Arp2/3 complex",
    r"Chaperonin-containing T-complex": "Chaperonin-containing T-complex (CCT/TRiC)",
    r"Vacuolar proton translocating ATPase complex": "Vacuolar ATPase (V-ATPase) complex",
    r"Proteasome complex|26S Proteasome complex": "26S proteasome",
    r"Proteasome core complex": "20S proteasome core complex",
    r"Proteasome (regulatory particle|accessory complex)": "19S proteasome regulatory particle",
}


# These variants of Complex Portal are known as complexes of their own.
_METHYLTRANSFERASES = {"KMT2A": "MLL1", "KMT2B": "MLL2", "KMT2C": "MLL3", "KMT2D": "MLL4"}


def complex_of_group(group: str) -> str | None:
    """What to call a gene group of HGNC, if it is a complex."""
    if group in _GROUPS:
        return as_written(_GROUPS[group])
    if group in _NO_COMPLEX or _OF_A_FAMILY.search(group) or not _OF_A_COMPLEX.search(group):
        return None
    return as_written(re.sub(r"( core)? (subunits|members|components)$", "", group))


def complex_of_term(term: str) -> str | None:
    """What to call a term of the Gene Ontology, unless it is a class of complexes."""
    if _CLASSES.fullmatch(term):
        return None
    first = term.split()[0].partition("-")[0]
    return as_written(term[0].upper() + term[1:] if first.islower() and len(first) > 1 else term)


def stem_of(name: str) -> str:
    """The name of the complex that an entry of Complex Portal may be one variant of."""
    return _VARIANT.sub("", name)


def as_written(name: str) -> str:
    """The name that a biologist would write, with any account of the variant still after it."""
    if found := re.fullmatch(r"Histone-lysine N-methyltransferase complex, (\w+) variant", name):
        return (
            f"{_METHYLTRANSFERASES[found[1]]} ({found[1]}) complex"
            if found[1] in _METHYLTRANSFERASES
            else f"{found[1]} complex"
        )
    stem = stem_of(name)
    for pattern, shorter in _SHORTER.items():
        if (found := re.fullmatch(pattern, stem)) and (stem == name or "variant" in name.lower()):
            return found.expand(shorter) + name.removeprefix(stem)
    return name
