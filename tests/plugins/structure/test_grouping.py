import numpy as np

from vaasi_plugins.structure.grouping import chains, clusters, in_order


def logits(count, **pairs):
    matrix = np.full((count, count), -5.0)
    for name, value in pairs.items():
        matrix["abcde".index(name[0]), "abcde".index(name[1])] = value
    return matrix


def test_the_likeliest_link_wins_and_no_chain_is_a_ring():
    follows = logits(4, ab=3, ac=2, bc=4, ca=1, dc=1)
    assert sorted(chains(follows, [0, 1, 2, 3])) == [[0, 1, 2], [3]]


def test_one_wrong_pair_does_not_join_two_clusters():
    same = logits(4, ab=9, ba=9, cd=9, dc=9, bc=2, cb=2)
    assert sorted(clusters(same)) == [[0, 1], [2, 3]]


def test_one_weak_contradiction_does_not_change_the_order():
    before = np.triu(np.full((4, 4), 6.0), 1)[::-1, ::-1].copy()
    before[3, 0] = -1
    assert in_order(before, np.ones((4, 4), bool)) == [3, 2, 1, 0]
