"""Fits graph-tool's block model to a CSV of edges among nodes 1..n.

Usage: graph-tool.py EDGES NODES. Prints the seconds, and then each node's block.
"""
import sys
import time

import graph_tool
import graph_tool.inference
import numpy

edges = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=1, dtype=int) - 1
graph_tool.seed_rng(1)
numpy.random.seed(1)
began = time.time()
graph = graph_tool.Graph(directed=False)
graph.add_vertex(int(sys.argv[2]))
graph.add_edge_list(edges)
state = graph_tool.inference.minimize_blockmodel_dl(graph)
print(time.time() - began, *state.get_blocks().a, sep="\n")
