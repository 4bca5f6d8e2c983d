"""From the logits of pairs to chains, clusters and an order."""

from collections.abc import Sequence

import numpy as np

from vaasi_models.structure.tokens import Array

Group = list[int]


def chains(follows: Array, members: Sequence[int]) -> list[Group]:
    """Link members end to end, taking the likeliest links first."""
    logits = follows[np.ix_(members, members)]
    firsts, seconds = np.nonzero(logits > 0)
    by_end = {member: [member] for member in members}
    by_start = dict(by_end)
    for link in np.argsort(-logits[firsts, seconds]).tolist():
        first, second = members[firsts[link]], members[seconds[link]]
        if first in by_end and second in by_start and by_end[first] is not by_start[second]:
            chain = by_end.pop(first)
            chain += by_start.pop(second)
            by_end[chain[-1]] = chain
    return list(by_start.values())


def clusters(logits: Array) -> list[Group]:
    """Join clusters for as long as the mean logit between two is positive (average linkage)."""
    means = (logits + logits.T) / 2
    np.fill_diagonal(means, -np.inf)
    groups = [[each] for each in range(len(means))]
    while means.size:
        kept, gone = divmod(int(means.argmax()), len(means))
        if means[kept, gone] <= 0:
            break
        share = len(groups[kept]) / (len(groups[kept]) + len(groups[gone]))
        means[kept] = means[:, kept] = share * means[kept] + (1 - share) * means[gone]
        means[gone] = means[:, gone] = -np.inf
        groups[kept], groups[gone] = groups[kept] + groups[gone], []
    return [sorted(group) for group in groups if group]


def averaging(groups: Sequence[Group], count: int) -> Array:
    """Return the matrix that takes the values of `count` members to their groups' means."""
    matrix = np.zeros((len(groups), count), np.float32)
    for row, group in zip(matrix, groups, strict=True):
        row[group] = 1 / len(group)
    return matrix


def in_order(before: Array, matters: Array) -> list[int]:
    """Take each time the item that no other is likely to precede, in the pairs that matter."""
    costs = matters * np.logaddexp(0, (before - before.T) / 2).astype(float)
    totals, order = costs.sum(axis=0), []
    for _ in range(len(costs)):
        order.append(first := int(totals.argmin()))
        totals -= costs[first]
        totals[first] = np.inf
    return order
