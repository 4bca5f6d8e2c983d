import json
from dataclasses import replace

import pytest

import vaasi
from pages import CROPS, page_with, typed
from support import Sheet, lines_of, offering, provider
from vaasi import Block, Box, Grid, GridCell, Line, Paragraph, PluginError, UsageError
from vaasi.formats.page_json import page_from_data
from vaasi.imaging.decode import decode
from vaasi.pipeline.reader import Reader
from vaasi.pipeline.structure import analyse, analyse_stored
from vaasi.plugin import Region, StructureEvidence, find_grid

SHEET = Sheet(700, 260).write(["Farmers brought onions", "Teachers carried books"]).image


def analyser(function):
    return provider("fake", analyse=function, version="7")


def reader(function, *plugins, **options):
    plugin = offering("vaasi_structure_analysers", analyser(function))
    return Reader(plugins=[plugin, *plugins], structure="fake", languages="eng", jobs=1, **options)


def block_of(*lines, kind="prose"):
    paragraph = Paragraph(lines, kind=kind)
    return Block(paragraph.box, (paragraph,))


def by_columns(page, evidence):
    first, second = page.lines
    joined = Line(first.words[:1] + second.words[:1], baseline=first.baseline)
    return [block_of(joined, second.part(1, 3), first.part(1, 3))]


def test_each_line_that_an_analyser_cuts_or_joins_has_an_image_of_its_own_words():
    page, images = reader(by_columns).pipeline.read_as_printed(next(decode(SHEET)))
    expected = ["Farmers Teachers", "carried books", "brought onions"]
    assert [line.text for line in page.lines] == expected and "fake 7" in page.software
    single = vaasi.Engine(languages="eng", layout="line", jobs=1)
    assert [single.read(image).text.strip() for image in images] == expected


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, [False]),
        ({"layout": "block"}, [True]),
        ({"segmenter": "columns"}, [True]),
        ({"layout": "line"}, []),
    ],
)
def test_an_analyser_is_told_when_to_keep_the_order(options, expected):
    seen = []
    reader(lambda page, e: seen.append(e.keeps_order) or page.blocks, **options).read(SHEET)
    assert seen == expected


def test_rules_that_belong_to_no_table_are_evidence_and_nothing_else():
    rule, seen = ((10, 20), (600, 20)), []
    regions = [Region(Box(0, 0, 9, 9), rules=[rule], aside="rules")]
    segmenter = provider("ruler", segment=lambda *_: regions, split=lambda _: [])
    read = reader(
        lambda page, evidence: seen.append(evidence) or page.blocks,
        offering("vaasi_segmenters", segmenter),
        segmenter="ruler",
    ).read
    (page,) = read(SHEET).pages
    assert (page.blocks, page.omissions) == ((), ())
    assert (seen[0].rules, seen[0].grey.shape) == ((rule,), (260, 700))


def test_none_leaves_the_segmenters_blocks_and_an_unknown_name_is_refused():
    document = vaasi.read(SHEET, structure="none", languages="eng")
    assert len(lines_of(document)) == 2
    assert {p.kind for block in document.pages[0].blocks for p in block.paragraphs} == {None}
    with pytest.raises(UsageError, match=r"no structure analyser 'nome' \(did you mean 'none'"):
        vaasi.Engine(structure="nome")


TEXT, PICTURE = typed("one two\nthree"), Block(Box(0, 0, 9, 9), kind="picture")
CHECKED = replace(typed("four"), proofread=True)
ONE_CELL = GridCell(0, 0, 1, 1, TEXT.box, ((0, 0, 2),))


@pytest.mark.parametrize(
    ("blocks", "breach"),
    [
        ([PICTURE, CHECKED], "each of the page's words once"),
        ([typed("one two\nthree"), PICTURE, CHECKED], "each of the page's words once"),
        ([TEXT, CHECKED], "left a picture out"),
        ([TEXT, PICTURE, replace(CHECKED, role="heading")], "changed a proofread block"),
        ([block_of(*TEXT.lines[::-1]), PICTURE, CHECKED], "cut or moved"),
        ([block_of(*TEXT.lines, kind="poem"), PICTURE, CHECKED], "'poem' is no kind"),
        ([replace(TEXT, grid=Grid((ONE_CELL,), 0))], "each of their block's words once"),
        ([replace(TEXT, grid=Grid((ONE_CELL, ONE_CELL), 0))], "each row and column once"),
    ],
)
def test_an_answer_that_breaks_the_contract_is_refused(blocks, breach):
    page, evidence = page_with(TEXT, PICTURE, CHECKED), StructureEvidence(keeps_order=True)
    with pytest.raises(PluginError, match=breach):
        analyse(analyser(lambda *_: blocks), page, evidence)


def test_only_what_was_never_analysed_is_analysed_for_a_writer():
    def all_verse(page, evidence):
        assert evidence.keeps_order and evidence.grey is None
        return [b if b.proofread else block_of(*b.lines, kind="verse") for b in page.blocks]

    done = block_of(*typed("five").lines)
    page = analyse_stored(analyser(all_verse), page_with(done, TEXT, CHECKED))
    assert page.blocks == (done, block_of(*TEXT.lines, kind="verse"), CHECKED)
    assert analyse_stored(analyser(None), page) is page


def test_stored_cells_stand_until_the_words_no_longer_fit_them():
    whole = replace(ONE_CELL, parts=((0, 0, 2), (1, 0, 1)))
    table = replace(TEXT, role="table", grid=Grid((whole,), 0))
    assert table.table.rows == (("one two\nthree",),)
    assert replace(table, paragraphs=CROPS.paragraphs, rules=CROPS.rules).table == CROPS.table


def test_json_keeps_the_structure():
    facts = {"level": 2, "alignment": "right", "continues": True, "runs_on": True}
    item = Paragraph(TEXT.lines, kind="list-item", confidence=0.5, **facts)
    table = replace(CROPS, grid=find_grid(CROPS.lines, CROPS.rules))
    page = page_with(Block(item.box, (item,)), table)
    assert page_from_data(json.loads(json.dumps(page.to_data()))) == page
