// Writes a workbook's parts.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "tables/limits.hpp"
#include "tables/numbers.hpp"
#include "tables/text.hpp"
#include "tables/times.hpp"
#include "tables/vocabulary.hpp"
#include "tables/xlsx/number_formats.hpp"
#include "tables/xlsx/workbook.hpp"
#include "tables/xlsx/xml.hpp"

namespace yardplan {
namespace xlsx {
namespace {

// Excel's own limits.
constexpr std::size_t most_rows = 1'048'576;
constexpr std::size_t longest_cell = 32'767;
constexpr std::size_t longest_name = 31;
constexpr std::size_t widest_column = 90;

constexpr std::string_view declaration = R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)";
constexpr std::string_view schemas = "http://schemas.openxmlformats.org";

/// In the order of `cellXfs`. Text has the format `@`, so that it stays text when it is edited too.
enum Style : std::uint8_t { general, header, date, text, long_text };

constexpr std::string_view styles =
    R"(<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd\ hh:mm:ss"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>
<fill><patternFill patternType="solid"><fgColor rgb="FFDDE5EE"/></patternFill></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="5"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="1" fillId="2" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1"/>
<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0" applyAlignment="1" quotePrefix="1"><alignment wrapText="1"/></xf>
</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

std::string document(std::string_view root, std::string_view content) {
  return fmt::format(
      R"({0}<{1} xmlns="{2}/spreadsheetml/2006/main" xmlns:r="{2}/officeDocument/2006/relationships">{3}</{1}>)",
      declaration, root, schemas, content);
}

std::string link(std::string_view id, std::string_view kind, std::string_view target) {
  return fmt::format(R"(<Relationship Id="{}" Type="{}/officeDocument/2006/relationships/{}" Target="{}"/>)", id,
                     schemas, kind, target);
}

std::string links(std::string_view content) {
  return fmt::format(R"({}<Relationships xmlns="{}/package/2006/relationships">{}</Relationships>)", declaration,
                     schemas, content);
}

std::string content_type(std::string_view part, std::string_view kind) {
  return fmt::format(
      R"(<Override PartName="/xl/{}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
      part, kind);
}

std::size_t characters_in(std::string_view cell) {
  return std::ranges::count_if(cell, [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80; });
}

std::string column_letters(std::size_t column) {
  const auto last = static_cast<char>('A' + column % 26);
  return (column < 26 ? "" : column_letters(column / 26 - 1)) + last;
}

[[noreturn]] void does_not_fit(const Table& table, const char* why) {
  throw InputError({table.source(), 0, "", fmt::format("A workbook cannot hold this table: {}.", why),
                    "Write a folder of CSV files instead."});
}

class SheetWriter {
 public:
  explicit SheetWriter(const Table& table) : table_(&table) {
    if (table.row_count() >= most_rows || table.columns().size() > limits::columns)
      does_not_fit(table, "it is too large");
    for (const std::string& name : table.columns())
      columns_.push_back({column_letters(columns_.size()), holds_ids(name)});
  }

  std::string write() && {
    xml_ += R"(<row r="1">)";
    for (std::size_t column = 0; column < columns_.size(); ++column)
      add_text(1, column, table_->columns()[column], header);
    for (std::size_t row = 0; row < table_->row_count(); ++row) {
      fmt::format_to(std::back_inserter(xml_), R"(</row><row r="{}">)", row + 2);
      for (std::size_t column = 0; column < columns_.size(); ++column) add_cell(row, column);
    }
    std::string widths;
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      widths += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" style="{2}" customWidth="1"/>)", column + 1,
                            std::clamp<std::size_t>(columns_[column].width + 3, 9, widest_column),
                            static_cast<int>(columns_[column].holds_ids ? text : general));
    }
    return document(
        "worksheet",
        fmt::format(
            R"(<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" )"
            R"(activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>{}<sheetData>{}</row></sheetData>)",
            widths.empty() ? "" : "<cols>" + widths + "</cols>", xml_));
  }

 private:
  struct Column {
    std::string letters;
    bool holds_ids;
    std::size_t width = 0;
  };

  void add_text(std::size_t row, std::size_t column, std::string_view cell, Style style) {
    const std::size_t size = characters_in(cell);
    if (size > longest_cell) does_not_fit(*table_, "a cell is too long");
    columns_[column].width = std::max(columns_[column].width, size);
    fmt::format_to(std::back_inserter(xml_), R"(<c r="{}{}" s="{}" t="inlineStr"><is><t{}>{}</t></is></c>)",
                   columns_[column].letters, row, static_cast<int>(size > widest_column ? long_text : style),
                   trim(cell) == cell ? "" : R"( xml:space="preserve")", escaped(cell));
  }

  template <class Number>
  void add_number(std::size_t row, std::size_t column, Number value, Style style, std::size_t width) {
    columns_[column].width = std::max(columns_[column].width, width);
    fmt::format_to(std::back_inserter(xml_), R"(<c r="{}{}" s="{}"><v>{}</v></c>)", columns_[column].letters, row,
                   static_cast<int>(style), value);
  }

  void add_cell(std::size_t row, std::size_t column) {
    const std::string_view cell = table_->cell(row, column);
    if (cell.empty()) return;
    const auto time = parse_iso_time(cell);
    const bool is_whole_time = time && cell.size() == 19 && cell[10] == 'T';
    const bool has_sure_mark = table_->layout().separator == ',' || table_->is_number(row, column);
    if (time && (is_whole_time || !columns_[column].holds_ids) && cell >= "1901" && cell < "9000") {
      add_number(row + 2, column, in_hours(*time - epoch_1900) / 24, date, 19);
    } else if (!columns_[column].holds_ids && has_sure_mark && is_plain_number(cell)) {
      add_number(row + 2, column, cell, general, cell.size());
    } else {
      add_text(row + 2, column, cell, text);
    }
  }

  const Table* table_;
  std::vector<Column> columns_;
  std::string xml_;
};

}  // namespace
}  // namespace xlsx

std::string to_workbook(const Tables& tables) {
  using namespace xlsx;
  std::map<std::string, std::string> parts;
  std::set<std::string> names;
  std::string sheets;
  std::string sheet_links = link("styles", "styles", "styles.xml");
  std::string types = content_type("workbook.xml", "sheet.main") + content_type("styles.xml", "styles");
  std::size_t bytes = 0;
  for (const Table& table : tables.all()) {
    const std::string& name = table.name();
    if (name.empty() || characters_in(name) > longest_name || name.find_first_of("[]:*?/\\") != std::string::npos ||
        !names.insert(lowered(name)).second) {
      does_not_fit(table, "a sheet cannot have its name");
    }
    const std::string part = fmt::format("worksheets/sheet{}.xml", names.size());
    sheets += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)", escaped(name), names.size());
    sheet_links += link(fmt::format("rId{}", names.size()), "worksheet", part);
    types += content_type(part, "worksheet");
    bytes += (parts["xl/" + part] = SheetWriter(table).write()).size();
    if (bytes > limits::file_bytes - limits::megabyte) does_not_fit(table, "it is too large");
  }
  if (names.empty()) throw InputError(Diagnostic{.message = "A workbook needs a table.", .remedy = "Write a folder."});
  parts["xl/workbook.xml"] =
      document("workbook", "<bookViews><workbookView/></bookViews><sheets>" + sheets + "</sheets>");
  parts["xl/styles.xml"] = document("styleSheet", styles);
  parts["xl/_rels/workbook.xml.rels"] = links(sheet_links);
  parts["_rels/.rels"] = links(link("book", "officeDocument", "xl/workbook.xml"));
  parts["[Content_Types].xml"] = fmt::format(
      R"({}<Types xmlns="{}/package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/>)"
      R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{}</Types>)",
      declaration, schemas, types);
  return packed(parts);
}

}  // namespace yardplan
