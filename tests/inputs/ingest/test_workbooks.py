"""What a workbook says about its cells is honoured or reported."""

import datetime
import io
import struct
import tracemalloc
import zipfile

import pandas as pd
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.chart import BarChart
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from prawnstock.errors import InputError
from prawnstock.inputs.fields import Field, extra
from support.files import ingest
from support.typed_files import DAYS, FIELDS, assert_days, column, days_book, read, saved, zipped

CALCULATED = (r' fullCalcOnLoad="1"', "")
# 1 August 2019 is day 43,678 of Excel's 1900 system, and 1,462 fewer of its 1904 system.
SERIALS = [43678, 43679, 43679, 43680]


def result(value):
    return r"</f><v\s*(?:/>|></v>)", f"</f><v>{value}</v>"


def calculation(attributes):
    return r"<calcPr [^>]*/>", f"<calcPr {attributes}/>"


def cell(address, xml):
    return rf'<c r="{address}".*?</c>', xml


def merged(*areas):
    """As LibreOffice merges, keeping the values that are covered."""
    cells = "".join(f'<mergeCell ref="{area}"/>' for area in areas)
    return "</sheetData>", f"</sheetData><mergeCells>{cells}</mergeCells>"


@pytest.mark.parametrize(
    "edits",
    [
        [],
        [CALCULATED],
        [result(0)],
        [result(0), calculation('calcCompleted="0"')],
        [result(0), calculation('calcMode="manual" calcOnSave="false"')],
        [result(0), CALCULATED, ("</sheetData>", '</sheetData><sheetCalcPr fullCalcOnLoad="1"/>')],
    ],
)
def test_a_formula_that_was_never_calculated_stops_the_run(edits):
    with pytest.raises(InputError, match=r'cell F4, column "catch_kg".*recalculate it'):
        read(saved(days_book(F4="=G4*10"), *edits))


@pytest.mark.parametrize("formula", ["=G4*10", "=(G4+$H$2) / 2.2", "=SUM(G4:I4)", "=400+40"])
def test_a_stored_zero_that_the_cells_belie_stops_the_run_unasked(formula):
    with pytest.raises(InputError, match=r"cell F4.*recalculate it"):
        read(saved(days_book(F4=formula, G4=44, H2=1), result(0), CALCULATED))


def test_an_array_formula_covers_cells_that_do_not_hold_it():
    book = days_book(H1="x", I1="count", I2=0, H2=ArrayFormula("H2:I2", "=E2:F2"))
    with pytest.raises(InputError, match="cell I2"):
        read(saved(book, result(0)), [*FIELDS, extra("count", "number")])


@pytest.mark.parametrize(
    ("cells", "edits"),
    [
        ({"F4": "=G4*10"}, [result(440), CALCULATED]),
        ({"F3": "=G3*H3", "G3": 0, "H3": 10}, [result(0), CALCULATED]),
        ({"F3": "=G3*0.0", "G3": 5}, [result(0), CALCULATED]),
        ({"F3": "=G3-H3", "G3": 5, "H3": 5}, [result(0), CALCULATED]),
        ({"F3": "=SUM(G3:H3)", "G3": 5, "H3": -5}, [result(0), CALCULATED]),
        ({"F4": "=SUM(G4:H4)"}, [result(440), calculation('calcMode="manual"')]),
        ({"E5": "=AVERAGE(E2:E4)"}, [result(10), CALCULATED]),
        ({"F4": "=SUBTOTAL(9,$G$2:G4)"}, [result(440), CALCULATED]),
        ({"G1": "value", "G2": "=F2*20", "G3": "#REF!"}, []),
    ],
)
def test_calculated_formulas_and_those_in_other_columns_raise_nothing(cells, edits):
    assert_days(read(saved(days_book(**cells), *edits)))


@pytest.mark.parametrize(
    ("formula", "edits", "caution"),
    [
        ("=G4*10", [], "may be out of date"),
        ("=G4*10", [calculation('calcMode="manual"'), ("<f>", '<f ca="1">')], "out of date"),
        ("=RANDBETWEEN(1,900)", [CALCULATED], "change whenever"),
    ],
)
def test_a_doubtful_result_is_used_with_a_caution(formula, edits, caution):
    records = read(saved(days_book(F4=formula), result(440), *edits))
    assert_days(records, cautions=1)
    assert caution in records.cautions[0]


def test_a_value_from_another_workbook_is_noted():
    records = read(saved(days_book(F4="=[1]Landings!B2"), result(440), CALCULATED))
    assert "another workbook" in records.notes[0]


def test_a_formula_may_give_empty_text():
    blank = cell("E3", '<c r="E3" t="str"><f>IF(G3="","",G3)</f><v></v></c>')
    records = read(saved(days_book(), blank, CALCULATED))
    assert list(records.rows["hours"].isna()) == [False, True, False, False]


@pytest.mark.parametrize(("address", "name"), [("B3", "date"), ("E3", "hours"), ("F3", "catch_kg")])
def test_an_error_is_the_fault_that_its_text_is_in_csv(address, name):
    table = DAYS.astype(str)
    table.loc[1, name] = "#REF!"
    faults = read(saved(days_book(**{address: "#REF!"}))).faults
    assert list(faults["value"]) == ["#REF!"]
    pd.testing.assert_frame_equal(faults, read(table.to_csv(index=False).encode()).faults)


def test_an_error_is_not_a_vessel():
    data = saved(days_book(A3="#N/A"))
    assert list(read(data).rows["faulty"]) == [False, True, False, False]
    assert "errors such as" in read(data).cautions[0]
    assert not read(data, missing=["#N/A"]).cautions


@pytest.mark.parametrize("code", ["General", "d/m/yy"])
def test_dates_count_from_1904_if_the_workbook_says_so(code):
    book = days_book(**column("B", [serial - 1462 for serial in SERIALS], code))
    book.epoch = CALENDAR_MAC_1904
    assert_days(read(saved(book)))


def test_a_serial_in_text_is_in_doubt_from_1904():
    book = days_book(**column("B", map(str, SERIALS), "@"))
    book.epoch = CALENDAR_MAC_1904
    assert "1904" in read(saved(book)).cautions[0]


@pytest.mark.parametrize(
    ("cells", "settings"),
    [
        ({"B3": (SERIALS[1], "General")}, {}),
        ({"B3": (SERIALS[1] - 1e-9, "[$-C09]dddd\\, d\\ mmmm\\ yyyy;@")}, {}),
        (column("B", [20190801, 20190802, 20190802, 20190803], "0"), {}),
        (column("B", [10819, 20819, 20819, 30819], "000000"), {"date_format": "%d%m%y"}),
        (column("E", DAYS["hours"] / 24, "h:mm"), {}),
        (column("E", DAYS["hours"] / 24, '[h]"h"mm'), {}),
        (column("E", DAYS["hours"], '0.0 "hrs"'), {}),
        (column("C", -DAYS["latitude"], '0.00"°S"'), {}),
        (column("C", DAYS["latitude"], '0.0"N";0.0"S"'), {}),
        (column("D", DAYS["longitude"] / 24, "[h]°mm\\'ss\\\""), {}),
        (column("F", DAYS["catch_kg"], "#,##0\\ \\k\\g;[Red]-#,##0"), {}),
        (column("F", DAYS["catch_kg"], '_-* #,##0_-;-* #,##0_-;_-* "-"_-;_-@_-'), {}),
        (column("F", DAYS["catch_kg"], "0.00E+00"), {}),
        (column("F", DAYS["catch_kg"], '0.0, "t"'), {}),
        (column("F", DAYS["catch_kg"], "0.0,"), {}),
        (column("F", DAYS["catch_kg"], '[>=1000]0.0, "t";0 "kg"'), {}),
        (column("F", DAYS["catch_kg"] / 1000, '0.00 "t"'), {"mass_unit": "t"}),
        (column("F", DAYS["catch_kg"], '0 "t"'), {"mass_unit": "kg"}),
        ({"A2": CellRichText("AN", TextBlock(InlineFont(b=True), "NE"))}, {}),
    ],
)
def test_a_number_format_is_honoured(cells, settings):
    assert_days(read(saved(days_book(**cells)), **settings))


@pytest.mark.parametrize(
    ("cells", "remedy"),
    [
        (column("F", DAYS["catch_kg"], '0 "t"'), "Set mass_unit to t, or to kg"),
        (column("F", DAYS["catch_kg"], "0 [$lb]"), "Set mass_unit to lb"),
        ({"F2": (210, '0 "kg"'), "F4": (970, '0 "lbs"')}, "Convert them all to kg"),
    ],
)
def test_a_format_with_another_mass_stops_the_run(cells, remedy):
    with pytest.raises(InputError, match=remedy):
        read(saved(days_book(**cells)))


@pytest.mark.parametrize(
    ("cells", "settings", "caution"),
    [
        ({"E2": (20, '0 "min"')}, {}, 'as "min", but are read as hours'),
        ({"F2": (21, '0 "cartons"')}, {}, 'as "cartons", but are read as kg'),
        ({"F2": (21, '0 "t"')}, {"mass_unit": "lb"}, "read as lb"),
        ({"F2": (2100, "0.0,")}, {"mass_unit": "t"}, "0.001 times"),
        ({"F2": (2.1, "0%")}, {}, "100 times"),
        ({"A2": (1, '"Anne "0'), "A4": (1, '"Beth "0')}, {}, "different units or prefixes"),
    ],
)
def test_a_format_that_shows_something_else_is_a_caution(cells, settings, caution):
    (message,) = read(saved(days_book(**cells)), **settings).cautions
    assert caution in message
    assert "anne" not in message.lower()


def test_percentages_padding_flags_and_durations():
    fields = [extra("cv", "number"), extra("area", "text"), extra("ted", "flag")]
    fields += [extra("days_at_liberty", "number"), extra("time", "text")]
    cells = {"G1": "cv", "H1": "area", "I1": "ted", "J1": "days_at_liberty", "K1": "time"}
    cells |= {"G2": (0.2, "0%"), "H2": (7, "000"), "I2": True, "J2": datetime.timedelta(hours=60)}
    records = read(saved(days_book(**cells, K2=datetime.time(19, 30))), [*FIELDS, *fields])
    assert list(records.rows.loc[0, "cv":"time"]) == [0.2, "007", 1, 2.5, "19:30:00"]
    assert not records.cautions
    (caution,) = read(saved(days_book(G1="cv", G2=(20, "0\\%"))), [*FIELDS, fields[0]]).cautions
    assert "Divide them by 100" in caution


def test_text_that_is_stored_as_a_number_spoils_only_its_own_cell():
    book = days_book(**column("E", DAYS["hours"] / 24, "[h]:mm"))
    records = read(saved(book, cell("E2", '<c r="E2"><v>n/a</v></c>')))
    assert list(records.faults["value"]) == ["n/a"]
    assert list(records.rows["hours"][1:]) == [12, 9.25, 10]


def test_a_time_alone_is_no_date_and_a_date_is_no_catch():
    faults = read(saved(days_book(B2=datetime.time(19), F4=(440, "d/m/yy")))).faults
    assert list(faults["value"]) == ["19:00:00", "1901-03-15"]


def test_hidden_rows_are_read_with_a_caution_that_reaches_the_run(tmp_path):
    book = days_book(F1="banana_kg")
    book.active.row_dimensions[2].hidden = True
    book.active.auto_filter.ref = "A1:F5"
    book.active.auto_filter.add_filter_column(0, ["BETH"])
    tables = ingest(tmp_path, {"log.xlsx": saved(book)})
    assert tables["logbook"]["catch_kg"].sum() == 940
    cautions = tables["notes"].query("level == 'caution'")["message"]
    assert cautions.str.contains("log.xlsx hides 1 row by a filter").sum() == 1


def test_folded_rows_and_hidden_columns_are_only_noted():
    book = days_book(A9=None)
    book.active.row_dimensions.group(2, 3, hidden=True)
    book.active.row_dimensions[9].hidden = True
    book.active.column_dimensions["E"].hidden = True
    records = read(saved(book))
    assert_days(records)
    assert ['"hours"' in records.notes[0], "folds" in records.notes[1]] == [True, True]


@pytest.mark.parametrize("partly", [False, True])
def test_struck_values_are_read_with_a_caution(partly):
    book = days_book()
    if partly:
        book.active["A2"] = CellRichText("AN", TextBlock(InlineFont(strike=True), "NE"))
    else:
        book.active["F2"].font = Font(strike=True)
    book.active["F4"].font = Font(strike=False)
    records = read(saved(book))
    assert_days(records, cautions=1)
    assert "struck through in 1 row" in records.cautions[0]


def test_charts_and_hidden_lists_need_no_sheet_setting():
    book = days_book()
    book.create_chartsheet(index=0).add_chart(BarChart())
    book.create_sheet("Empty")
    book.create_sheet("Spaces")["A1"] = " "
    codes = book.create_sheet("Codes")
    codes.append(["vessel"])
    codes.sheet_state = "veryHidden"
    assert_days(read(saved(book)))
    codes.append(list(DAYS))
    with pytest.raises(InputError, match=r'Set sheet to .*"Codes" \(hidden\)'):
        read(saved(book))


@pytest.mark.parametrize("covered", [None, "left over"])
def test_a_merged_vessel_or_date_is_that_of_each_row(covered):
    book = days_book(A3=covered, A5=covered, B4=covered)
    assert_days(read(saved(book, merged("A4:A5", "A2:A3", "B3:B4"))))


def test_a_merged_catch_is_not_counted_twice():
    records = read(saved(days_book(F3=210), merged("F2:F3")))
    assert records.rows["catch_kg"].sum() == 940
    assert list(records.faults["line"]) == [3]
    assert "counts once" in records.cautions[0]


def test_hours_merged_over_the_nets_of_a_tow_are_those_of_the_tow(tmp_path):
    cells = {"F1": "banana_kg", "G1": "net", "G2": "port", "G3": "starboard", "F3": 50}
    book = days_book(**cells, G4="port", G5="port")
    data = saved(book, merged(*(f"{letter}2:{letter}3" for letter in "ABCDE")))
    day = ingest(tmp_path, {"log.xlsx": data}, split_by="net")["logbook"].iloc[0]
    assert (day["hours"], day["catch_kg"]) == (11.5, 260)


@pytest.mark.parametrize("unit", ["days", "hours"])
def test_the_duration_of_a_trip_is_read_in_either_unit(unit, tmp_path):
    lengths = column("G", [1, 2.5, 1, 1.5], "[h]:mm")
    data = saved(days_book(F1="banana_kg", G1="days", **lengths))
    logbook = ingest(tmp_path, {"log.xlsx": data}, rows="trips", trip_unit=unit)["logbook"]
    assert logbook["effort.days"].sum() == 6


def test_a_header_may_have_two_tiers():
    above = {"A1": "vessel", "B1": "date", "C1": "Position", "E1": "hours", "F1": "Catch"}
    book = days_book(2, **above, A2=None, B2=None, E2=None, F2="kg", G2="cartons", G3=21)
    assert_days(read(saved(book, merged("A1:A2", "B1:B2", "C1:D1", "F1:G1"))))


def test_a_title_may_be_merged_across_the_table():
    assert_days(read(saved(days_book(2, A1="Logbook"), merged("A1:F1"))))


def test_a_header_over_two_filled_columns_is_refused_with_a_remedy():
    cells = {f"{letter}1": name for letter, name in zip("ABCDEF", DAYS, strict=True)}
    cells |= dict.fromkeys(["A2", "B2", "C2", "D2", "E2"]) | {"F2": "large", "G2": "small", "G3": 5}
    data = saved(days_book(2, **cells), merged("F1:G1"))
    with pytest.raises(InputError, match=r"cell F1.*merged over several"):
        read(data)
    assert_days(read(data, columns={"catch_kg": "catch_kg large"}))


def test_a_heading_gives_its_unit_to_the_columns_below():
    data = saved(days_book(2, F1="Catch (t)", F2="banana", G2="tiger"), merged("F1:G1"))
    with pytest.raises(InputError, match="Set mass_unit to t"):
        read(data, columns={"catch_kg": "banana"})


def test_the_totals_row_of_a_table_is_no_record():
    book = days_book(A6="Ergebnis", B6=DAYS["date"][3], C6=-13.25, D6=128.25, F6=940)
    book.active.add_table(Table(displayName="Log", ref="A1:F6", totalsRowCount=1))
    records = read(saved(book))
    assert_days(records)
    assert records.furniture == 1


@pytest.mark.parametrize("formula", ["=SUBTOTAL(109,F2:F5)", "=SUM($F$2:$F$3,F4:F5)"])
def test_a_row_that_sums_its_own_column_is_no_record(formula):
    assert_days(read(saved(days_book(A6="BETH", B6=DAYS["date"][3], F6=formula))))


def test_a_total_may_share_the_formula_of_an_unread_column():
    row = '<c r="F6"><f t="shared" ref="F6:G6" si="0">SUM(F2:F5)</f><v>940</v></c>'
    row += '<c r="G6"><f t="shared" si="0"/><v>21</v></c>'
    data = saved(days_book(G1="cartons", G2=21, F6=0), cell("F6", row), CALCULATED)
    records = read(data, [FIELDS[0], Field("cartons", "number", essential=False)])
    assert (len(records.rows), records.furniture) == (4, 1)


STRICT = [
    (
        "schemas.openxmlformats.org/spreadsheetml/2006/main",
        "purl.oclc.org/ooxml/spreadsheetml/main",
    ),
    (
        "schemas.openxmlformats.org/officeDocument/2006/rel",
        "purl.oclc.org/ooxml/officeDocument/rel",
    ),
    cell("B2", '<c r="B2" s="1" t="d"><v>2019-07-31T23:59:59.99999</v></c>'),
    cell("E2", '<c r="E2" t="d"><v>PT11H30M0S</v></c>'),
    cell("E4", '<c r="E4" t="d"><v>09:15:00.000</v></c>'),
]
SPELLINGS = {
    "strict": STRICT,
    "no addresses": [(r' r="[A-Z]*\d+"', "")],
    "some addresses": [(r' r="[B-D]\d+"', "")],
    "other paths": [("worksheets/sheet1.xml", "data/Log.xml"), (r"workbook\.xml", "book.xml")],
    "prefixes": [
        (r"<(/?)(worksheet|sheetData|row|c|v|is|t)\b", r"<\1x:\2"),
        (r'<x:worksheet xmlns=("[^"]*")', r"<x:worksheet xmlns=\1 xmlns:x=\1"),
    ],
    "indented": [(r"<(row|c|v|is)\b", r"\n  <!-- - --><\1")],
    "macros": [("spreadsheetml.sheet.main", "ms-excel.sheet.macroEnabled.main")],
    "a wrong extent": [('ref="A1:F5"', 'ref="A1:B2"')],
    "escapes and a phonetic guide": [
        cell("A2", '<c r="A2" t="inlineStr"><is><t>A_x004E_&#78;E</t><rPh><t>an</t></rPh></is></c>')
    ],
}


@pytest.mark.parametrize("edits", SPELLINGS.values(), ids=SPELLINGS)
def test_any_spelling_of_the_standard_is_read(edits):
    assert_days(read(saved(days_book(), *edits)))


def with_shared_strings(strings, *edits):
    with zipfile.ZipFile(io.BytesIO(saved(days_book(), *edits))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped(parts | {"xl/sharedStrings.xml": f"<sst>{strings}</sst>"})


def test_shared_strings_may_be_rich():
    strings = (
        "<si><t>x</t></si>" * 500 + "<si><r><t>AN</t></r><r><rPr><strike/></rPr><t>NE</t></r></si>"
    )
    data = with_shared_strings(strings, cell("A2", '<c r="A2" t="s"><v>500</v></c>'))
    assert_days(read(data), cautions=1)


def test_one_long_string_in_many_cells_counts_in_full():
    every_vessel = cell("(A[2-5])", r'<c r="\1" t="s"><v>0</v></c>')
    data = with_shared_strings(f"<si><t>{'x' * 400_000}</t></si>", every_vessel)
    with pytest.raises(InputError, match="unpacked_mb"):
        read(data, limits={"unpacked_mb": 1})


@pytest.mark.parametrize(
    "edit",
    [
        ("</sheetData>.*", ""),
        ('r="C3"', 'r="3C"'),
        cell("A2", '<c r="A2" t="s"><v>99</v></c>'),
        ('Target="/xl/worksheets/sheet1', 'Target="/xl/worksheets/lost'),
    ],
)
def test_a_damaged_workbook_is_refused(edit):
    with pytest.raises(InputError, match="not a readable xlsx"):
        read(saved(days_book(), edit))


def test_stray_cells_take_no_memory():
    book = days_book(CQ1048576="x", XFD3="x")
    book.create_sheet("Other")["XFD1048576"] = "x"
    data = saved(book)
    tracemalloc.start()
    records = read(data, sheet="Sheet")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert_days(records)
    assert peak < 5e6
    assert set(read(saved(days_book(F1048576=5))).faults["line"]) == {1048576}


def ods(last=""):
    def row(values):
        cells = [
            f'<table:table-cell office:value-type="float" office:value="{value}"/>'
            if isinstance(value, float)
            else f'<table:table-cell office:value-type="string"><text:p>{value}</text:p>'
            "</table:table-cell>"
            for value in values
        ]
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    rows = "".join(map(row, [list(DAYS), *DAYS.itertuples(index=False)]))
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext")
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Log">{rows}{last}</table:table></office:spreadsheet>'
            "</office:body></office:document-content>",
        }
    )


def test_an_ods_workbook_gives_its_values_and_says_so():
    records = read(ods())
    assert_days(records)
    assert "Only the values" in records.notes[0]
    last = '<table:table-cell office:value-type="float" office:value="7"/>' * 5
    last += "<table:table-cell "
    last += 'office:value-type="string" office:string-value="" calcext:value-type="error"/>'
    cautions = read(ods(f"<table:table-row>{last}</table:table-row>")).cautions
    assert "may be errors" in cautions[0]


def test_a_stray_cell_in_ods_or_xlsb_is_named():
    far = '<table:table-row table:number-rows-repeated="1048570"/><table:table-row>'
    far += '<table:table-cell table:number-columns-repeated="94"/>'
    far += '<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
    records = struct.pack("<BBI", 0, 4, 1048575) + struct.pack("<BBIId", 5, 16, 94, 0, 1.0)
    link = '<Relationships><Relationship Type="/officeDocument" Target="xl/workbook.bin"/>'
    xlsb = {"_rels/.rels": link + "</Relationships>", "xl/workbook.bin": b""}
    for data in (ods(far), zipped(xlsb | {"xl/worksheets/sheet1.bin": records})):
        with pytest.raises(InputError, match=r"sheet 1: .* reaches to CQ1048576"):
            read(data)
