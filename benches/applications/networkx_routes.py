"""NetworkX finds routes, centres and communities in a network."""

import networkx as nx
from _rounds import run


def work():
    graph = nx.connected_watts_strogatz_graph(220, 6, 0.2, seed=1)
    for a, b, road in graph.edges(data=True):
        road["weight"] = (a * 7 + b * 3) % 11 + 1
    centrality = nx.betweenness_centrality(graph, k=50, seed=1)
    results = [
        sorted(centrality, key=centrality.get)[-5:],
        [nx.shortest_path_length(graph, 0, end, weight="weight") for end in range(0, 220, 5)],
        nx.minimum_spanning_tree(graph).size(weight="weight"),
        nx.maximum_flow_value(graph, 0, 110, capacity="weight"),
        round(nx.average_clustering(graph), 9),
        sorted(map(len, nx.community.louvain_communities(graph, seed=1))),
        nx.diameter(graph),
    ]
    return str(results)


run(work)
