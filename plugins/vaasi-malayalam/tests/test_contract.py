from vaasi.testing import check_plugin


def test_the_plugin_keeps_the_contract():
    assert check_plugin("malayalam") == []
