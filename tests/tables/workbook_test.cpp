// Workbooks written out as XML. tests/apps has those from LibreOffice and openpyxl.
#include "tables/xlsx/workbook.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/inputs.hpp"
#include "tables/xlsx/archive.hpp"

namespace yardplan::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Parts = std::map<std::string, std::string>;

/// One sheet, `cars`, whose rows follow the header `car`, `count`.
Parts parts_with(const std::string& rows, const std::string& properties = "") {
  return {
      {"_rels/.rels", R"(<R><Relationship Id="a" Type="x/officeDocument" Target="xl/workbook.xml"/></R>)"},
      {"xl/_rels/workbook.xml.rels",
       R"(<R><Relationship Id="a" Type="x/worksheet" Target="/xl/Sheet.xml"/><Relationship Id="b" Type="x/styles" Target="styles.xml"/>
          <Relationship Id="c" Type="x/sharedStrings" Target="../xl/strings.xml"/></R>)"},
      {"xl/workbook.xml", "<x:workbook>" + properties + R"(<x:sheet name="cars" sheetId="7" r:id="a"/></x:workbook>)"},
      {"xl/styles.xml",
       R"(<s><numFmts><numFmt numFmtId="164" formatCode="[$-419]DD.MM.YYYY\ h:mm;@"/><numFmt numFmtId="165" formatCode="[h]:mm"/>
          <numFmt numFmtId="166" formatCode="000"/><numFmt numFmtId="167" formatCode="[Red]0.0&quot; days&quot;"/>
          <numFmt numFmtId="168" formatCode="0\ &quot;ft&quot;"/></numFmts>
          <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
          <cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/><xf numFmtId="14"/><xf numFmtId="20"/><xf numFmtId="168"/></cellXfs></s>)"},
      {"xl/strings.xml",
       "<sst><si><t>car</t></si><si><t>count</t></si><si><r><t>G&#228;</t></r><r><t>vle</t></r><rPh><t>x</t></rPh></"
       "si></sst>"},
      {"xl/sheet.xml", R"(<w><row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>)" + rows + "</w>"}};
}

Tables opened(const Parts& parts) { return parse_workbook(xlsx::packed(parts), "book.xlsx"); }

std::vector<std::string> refusal(const std::string& bytes) {
  return errors_of([&] { static_cast<void>(parse_workbook(bytes, "book.xlsx")); });
}

TEST(Workbook, ReadsEachKindOfCell) {
  for (const auto& [cell, expected] : std::initializer_list<std::pair<const char*, const char*>>{
           {R"(<c t="s"><v>2</v></c>)", "Gävle"},
           {R"(<c t="inlineStr"><is><t>a_x000D_b_x005F_x0041_</t></is></c>)", "a\rb_x0041_"},
           {R"(<c t="str"><f>A1</f><v>007</v></c>)", "007"},
           {R"(<c><f>1+1</f><v>2</v></c>)", "2"},
           {R"(<c><f>1+1</f><v/></c>)", "#NO-RESULT!"},
           {R"(<c t="e"><f>x</f><v>#NAME?</v></c>)", "#NAME?"},
           {R"(<c t="b"><v>1</v></c>)", "TRUE"},
           {R"(<c t="d"><v>2025-01-06T06:30:00Z</v></c>)", "2025-01-06T06:30:00Z"},
           {R"(<c><v>3.18012345678E+11</v></c>)", "318012345678"},
           {R"(<c t="n"><v>4711.0</v></c>)", "4711"},
           {R"(<c><v>43.399999999999999</v></c>)", "43.4"},
           {R"(<c s="1"><v>45663.2708333333</v></c>)", "2025-01-06T06:30:00"},
           {R"(<c s="1"><v>45663</v></c>)", "2025-01-06T00:00:00"},
           {R"(<c s="2"><v>1.5</v></c>)", "36:00:00"},
           {R"(<c s="3"><v>7</v></c>)", "007"},
           {R"(<c s="4"><v>45663.5</v></c>)", "45663.5"},
           {R"(<c s="7"><v>55</v></c>)", "55 ft"},
           {R"(<c s="5"><v>45663</v></c>)", "2025-01-06"},
           {R"(<c s="6"><v>3.125E-2</v></c>)", "00:45:00"},
           {R"(<c s="6"><v>45663.25</v></c>)", "2025-01-06T06:00:00"}}) {
    EXPECT_EQ(opened(parts_with(fmt::format("<row>{}</row>", cell))).find("cars")->cell(0, 0), expected) << cell;
  }
}

TEST(Workbook, HeedsItsDateSystemAndWhetherItWasCalculated) {
  const Tables tables = opened(parts_with(R"(<row><c s="1"><v>44201.25</v></c><c><f>1+1</f><v>0</v></c></row>)",
                                          R"(<workbookPr date1904="true"/><calcPr fullCalcOnLoad="1"/>)"));
  EXPECT_THAT(rows_of(tables, "cars"), ElementsAre("@06:00,#NO-RESULT!"));
}

TEST(Workbook, RepeatsMergedCellsAndNotesHiddenRows) {
  const Tables tables =
      opened(parts_with(R"(<row r="3"><c><v>1</v></c><c><v>5</v></c></row><row hidden="1"><c><v>2</v></c></row>
      <row><c><v>3</v></c></row><mergeCell ref="B3:B4"/>)"));
  EXPECT_THAT(rows_of(tables, "cars"), ElementsAre("1,5", "2,5", "3,"));
  EXPECT_THAT(to_string(tables.find("cars")->notes().at(0)), HasSubstr("row 3: A merged cell"));
  EXPECT_THAT(to_string(tables.find("cars")->notes().at(1)),
              HasSubstr("book.xlsx, sheet cars, row 4: Rows that are hidden"));
}

TEST(Workbook, ANumberCellIsNeverDoubtful) {
  const Tables tables = opened(parts_with(R"(<row><c><v>1.125</v></c><c t="str"><v>2,5</v></c></row>)"));
  Input input(tables);
  const auto numbers = input.read([&] {
    TableReader in = input.table("cars");
    return std::pair(in.cell(0, in.column("car")).number(0, 2000), in.cell(0, in.column("count")).number(0, 2000));
  });
  EXPECT_EQ(numbers.first, 1.125);
  EXPECT_EQ(numbers.second, 2.5);
}

TEST(Workbook, RefusesOtherFilesAndSaysHowToSaveThem) {
  EXPECT_THAT(refusal("\xD0\xCF\x11\xE0..."), ElementsAre(testing::ContainsRegex("old Excel file.*Save As")));
  EXPECT_THAT(refusal(xlsx::packed({{"mimetype", ""}})), ElementsAre(testing::ContainsRegex("OpenDocument.*Save As")));
  EXPECT_THAT(refusal(xlsx::packed({{"cars.csv", ""}})), ElementsAre(HasSubstr("not a workbook")));
  EXPECT_THAT(refusal("car,count"), ElementsAre(HasSubstr("not an .xlsx workbook")));
  EXPECT_THAT(refusal(xlsx::packed(parts_with("")).substr(0, 300)), ElementsAre(HasSubstr("damaged or cut short")));
}

TEST(Workbook, RefusesEntitiesAndWhatIsPastALimit) {
  Parts entities = parts_with("");
  entities["xl/strings.xml"] = R"(<!DOCTYPE sst [<!ENTITY a "aaaa">]><sst><si><t>&a;</t></si></sst>)";
  EXPECT_THAT(refusal(xlsx::packed(entities)), ElementsAre(HasSubstr("entities")));

  std::string far_cells;
  for (int row = 2; row < 4000; ++row) far_cells += fmt::format(R"(<row><c r="XFD{}"><v>1</v></c></row>)", row);
  EXPECT_THAT(refusal(xlsx::packed(parts_with(far_cells))), ElementsAre(HasSubstr("over 50000000 cells")));
  EXPECT_THAT(refusal(xlsx::packed(parts_with(R"(<row><c r="XFE2"/></row>)"))), ElementsAre(HasSubstr("out of range")));
  EXPECT_THAT(refusal(xlsx::packed(parts_with(R"(<row><c t="s"><v>3</v></c></row>)"))),
              ElementsAre(HasSubstr("a string")));

  std::string bomb = xlsx::packed(parts_with(""));
  constexpr int unpacked_size_in_directory = 24;
  bomb.replace(bomb.find("PK\x01\x02") + unpacked_size_in_directory, 4, "\x01\x01\x01\x7F");
  EXPECT_THAT(refusal(bomb), ElementsAre(HasSubstr("when it is unpacked")));
}

}  // namespace
}  // namespace yardplan::test
