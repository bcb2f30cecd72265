"""Workbooks from and to openpyxl and LibreOffice."""

import re
import resource
import subprocess
import zipfile
from datetime import datetime, time, timedelta

import openpyxl
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900
from support import EXAMPLES, CommandTest, rows_of

METHODS = {"small": "default", "bowl": "greedy", "dispatch": "default", "terminal": "default"}


def typed(cell):
    """As a spreadsheet would store what is typed."""
    if re.fullmatch(r"\d{4}-.*T.*", cell):
        return datetime.fromisoformat(cell)
    if re.fullmatch(r"\d\d:\d\d", cell):
        return time.fromisoformat(cell)
    if re.fullmatch(r"\d+ min", cell):
        return timedelta(minutes=int(cell.split()[0]))
    return float(cell) if re.fullmatch(r"[\d.]+", cell) else cell or None


def workbook_of(example, epoch=CALENDAR_WINDOWS_1900):
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.active["A1"] = "Notes for the night shift"
    for file in sorted((EXAMPLES / example).glob("*.csv")):
        sheet = book.create_sheet(file.stem.title())
        sheet.append([f"Our {file.stem}"])
        sheet.append([])
        for row in rows_of(file):
            sheet.append([typed(cell) for cell in row])
    return book


class Spreadsheets(CommandTest):
    def libreoffice(self, kind, *files):
        """Opens the files and saves them in the folder `saved`."""
        profile = f"-env:UserInstallation={(self.folder / 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", "saved", *files]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)

    def plan_of(self, scenario, method):
        self.yardplan("solve", scenario, "--method", method, "-o", "plan")
        return {file.name: rows_of(file) for file in (self.folder / "plan").glob("*.csv")}

    def test_their_workbooks_give_the_same_plans(self):
        books = {}
        for example in METHODS:
            for epoch in (CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904):
                books[f"{example}-{epoch.year}.xlsx"] = example
                workbook_of(example, epoch).save(self.folder / f"{example}-{epoch.year}.xlsx")
        self.libreoffice("xlsx", *books)
        for name, example in books.items():
            expected = self.plan_of(EXAMPLES / example, METHODS[example])
            for book in (name, f"saved/{name}"):
                with self.subTest(book):
                    self.assertEqual(self.plan_of(book, METHODS[example]), expected)

    def test_a_formula_needs_its_result(self):
        book = workbook_of("small")
        book["Tracks"]["C4"] = "=100*3"
        book.save(self.folder / "yard.xlsx")
        refusal = self.yardplan("solve", "yard.xlsx", status=2).stderr
        self.assertIn("sheet Tracks, row 4, column length_m: The cell has a formula", refusal)
        self.libreoffice("xlsx", "yard.xlsx")
        self.assertEqual(self.plan_of("saved/yard.xlsx", "default"), self.plan_of(EXAMPLES / "small", "default"))

    def test_our_plans_are_tidy_and_survive_being_saved(self):
        objectives = {
            example: self.summary("solve", EXAMPLES / example, "--method", method, "-o", f"{example}.xlsx")["objective"]
            for example, method in METHODS.items()
        }
        sheet = openpyxl.load_workbook(self.folder / "small.xlsx")["outbound"]
        self.assertEqual(sheet["B2"].value, datetime(2025, 1, 6, 9, 20))
        self.assertEqual(sheet.freeze_panes, "A2")
        self.assertGreater(sheet.column_dimensions["B"].width, 19)
        self.libreoffice("xlsx", *(f"{example}.xlsx" for example in METHODS))
        for example, objective in objectives.items():
            self.assertEqual(self.summary("check", EXAMPLES / example, f"saved/{example}.xlsx")["objective"], objective)

    def test_names_stay_text(self):
        self.yardplan("init", "transshipment", "-o", "yard")
        for file in (self.folder / "yard").iterdir():
            file.write_text(file.read_text().replace("T1", "=1+1").replace("T2", "@A1"))
        for plan in ("plan", "book.xlsx"):
            self.yardplan("solve", "yard", "-o", plan)
        self.libreoffice("xlsx", "plan/trains.csv", "book.xlsx")
        for name in ("book.xlsx", "saved/book.xlsx", "saved/trains.xlsx"):
            cells = openpyxl.load_workbook(self.folder / name)["trains"]["A"]
            self.assertEqual({cell.data_type for cell in cells}, {"s"}, name)
            self.assertLessEqual({"=1+1", "@A1"}, {cell.value.lstrip("'") for cell in cells}, name)
        self.libreoffice("csv", "plan/trains.csv")
        for plan in ("plan", "book.xlsx", "saved/book.xlsx", "saved"):
            self.yardplan("check", "yard", plan)

    def test_other_kinds_get_advice(self):
        workbook_of("small").save(self.folder / "yard.xlsx")
        for kind in ("xls", "ods"):
            self.libreoffice(kind, "yard.xlsx")
            self.assertIn("Save As", self.yardplan("solve", f"saved/yard.{kind}", status=2).stderr)

    def test_what_is_past_a_limit_is_refused_within_little_memory_and_time(self):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))
            resource.setrlimit(resource.RLIMIT_CPU, (5, 5))

        self.yardplan("init", "formation", "-o", "bomb.xlsx")
        with (
            zipfile.ZipFile(self.folder / "bomb.xlsx", "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            archive.open("xl/sharedStrings.xml", "w") as part,
        ):
            for _ in range(501):
                part.write(b" " * 1_000_000)
        self.assertIn("limit", self.yardplan("solve", "bomb.xlsx", status=2, preexec_fn=cap).stderr)
        self.yardplan("init", "formation", "-o", "yard")
        for rows in ("c,A1,North,1\n" * 5_000_001, "c" * 50_000_000, "," * 50_000_000 + "c", '"c' + '""' * 25_000_000):
            (self.folder / "yard/cars.csv").write_text("car,inbound,outbound,length_m\n" + rows)
            refusal = self.yardplan("solve", "yard", status=2, preexec_fn=cap).stderr
            self.assertRegex(refusal, "cars.csv.*(limit|quotation mark)")
