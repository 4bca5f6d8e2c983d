from alternation import ROUNDS, alternate


def test_the_two_take_turns_and_the_median_round_counts():
    times = iter([4, 1, 6, 2, 90, 1, 5, 1, 2, 1])
    comparison = alternate(times.__next__, times.__next__)
    assert len(comparison.first) == ROUNDS
    assert comparison.seconds == ("5.00 s", "1.00 s")
    assert comparison.ratio == "4.00× as fast (2.00 to 90.00)"


def test_a_slower_second_is_called_slow():
    assert alternate(lambda: 1, lambda: 2, repeats=3).ratio == "2.00× as slow (2.00 to 2.00)"
