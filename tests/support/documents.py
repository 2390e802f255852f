"""A weighted network, a list of (a, b, weight), in each format that is not a table of pairs."""

import io
import json
from xml.sax.saxutils import quoteattr

import networkx as nx
import polars as pl


def _graph(edges):
    graph = nx.Graph()
    graph.add_weighted_edges_from(edges)
    return graph


def _numbers(edges):
    return {name: number for number, name in enumerate(_graph(edges), 70)}


def graphml(edges):
    return "\n".join(nx.generate_graphml(_graph(edges))).encode()


def graphml_of_cytoscape(edges):
    graph = nx.relabel_nodes(_graph(edges), numbers := _numbers(edges))
    for name, number in numbers.items():
        graph.nodes[number].update(SUID=str(number), name=name)
    return "\n".join(nx.generate_graphml(graph)).encode()


def gml(edges):
    return "\n".join(nx.generate_gml(_graph(edges))).encode()


def xgmml(edges):
    number = _numbers(edges)
    nodes = "".join(f'<node id="{number[name]}" label={quoteattr(name)}/>\n' for name in number)
    links = "".join(
        f'<edge source="{number[a]}" target="{number[b]}"><att name="score" type="real" value="{weight}"/></edge>\n'
        for a, b, weight in edges
    )
    return f'<?xml version="1.0"?>\n<graph xmlns="http://www.cs.rpi.edu/XGMML">\n{nodes}{links}</graph>'.encode()


def cx(edges):
    number = _numbers(edges)
    links = [{"@id": at, "s": number[a], "t": number[b], "i": "interacts with"} for at, (a, b, _) in enumerate(edges)]
    scores = [{"po": at, "n": "score", "v": str(edge[2]), "d": "double"} for at, edge in enumerate(edges)]
    aspects = {
        "numberVerification": [{"longNumber": 2**48 - 1}],
        "edges": links,
        "nodes": [{"@id": number[name], "n": name} for name in number],
        "edgeAttributes": scores,
        "status": [{"success": True}],
    }
    return json.dumps([{name: elements} for name, elements in aspects.items()]).encode()


def cx2(edges):
    number = _numbers(edges)
    declared = {"nodes": {"name": {"a": "n", "d": "string"}}, "edges": {"weight": {"a": "w", "d": "double"}}}
    aspects = {
        "CXVersion": "2.0",
        "attributeDeclarations": [declared],
        "nodes": [{"id": number[name], "v": {"n": name}} for name in number],
        "edges": [{"id": at, "s": number[a], "t": number[b], "v": {"w": w}} for at, (a, b, w) in enumerate(edges)],
    }
    return json.dumps([{name: elements} for name, elements in aspects.items()], indent=1, ensure_ascii=False).encode()


def parquet(edges):
    file = io.BytesIO()
    pl.DataFrame(edges, schema=["source", "target", "weight"], orient="row").write_parquet(file)
    return file.getvalue()


DOCUMENTS = {each.__name__: each for each in (graphml, graphml_of_cytoscape, gml, xgmml, cx, cx2, parquet)}
