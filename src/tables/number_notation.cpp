#include "tables/number_notation.hpp"

#include <fmt/format.h>

namespace yardplan {
namespace {

std::optional<DecimalMark> only_one(bool point, bool comma) {
  if (point == comma) return std::nullopt;
  return point ? DecimalMark::point : DecimalMark::comma;
}

/// What the tables with the same separator show, since they were probably saved by the same program.
std::optional<DecimalMark> shown_by_others(const std::deque<NumberNotation>& notations, char separator) {
  bool point = false;
  bool comma = false;
  for (const NumberNotation& other : notations) {
    if (other.table->layout().separator != separator) continue;
    point = point || other.with_point;
    comma = comma || other.with_comma;
  }
  return only_one(point, comma);
}

std::optional<DecimalMark> mark_of(const NumberNotation& notation, const Witness& doubtful,
                                   const std::deque<NumberNotation>& all, std::optional<DecimalMark> given,
                                   Diagnostics& diagnostics) {
  const auto shown = only_one(notation.with_point.has_value(), notation.with_comma.has_value());
  const std::optional<Witness>& against = given.value_or(shown.value_or(DecimalMark::point)) == DecimalMark::point
                                              ? notation.with_comma
                                              : notation.with_point;
  if (against) {
    diagnostics.error(doubtful.place.says(
        fmt::format("'{}' could have decimals or thousands, since {} has another decimal mark than {}.", doubtful.text,
                    against->cited(), given ? "the setting 'decimal_mark'" : "other numbers in the table"),
        "Write the table's numbers with one decimal mark, and see to the setting 'decimal_mark'."));
    return std::nullopt;
  }
  if (given || shown) return given ? given : shown;
  const char separator = notation.table->layout().separator;
  if (const auto mark = shown_by_others(all, separator)) {
    if (separator == ',' && mark == DecimalMark::point) return mark;
    diagnostics.warn(
        doubtful.place.says(fmt::format("Numbers like '{}' are read with a decimal {}, as in the other tables.",
                                        doubtful.text, mark == DecimalMark::point ? "point" : "comma"),
                            "The setting 'decimal_mark', point or comma, settles that."));
    return mark;
  }
  if (separator != ',') {
    diagnostics.error(doubtful.place.says(
        fmt::format("'{}' could have decimals or thousands, and no other number shows which.", doubtful.text),
        "Add the setting 'decimal_mark', with point or comma."));
    return std::nullopt;
  }
  if (notation.doubtful_comma) {
    diagnostics.warn(notation.doubtful_comma->place.says(
        fmt::format("The comma in '{}' is taken to separate thousands.", notation.doubtful_comma->text),
        "The setting 'decimal_mark', point or comma, settles that."));
  }
  return DecimalMark::point;
}

}  // namespace

void settle_decimal_marks(std::deque<NumberNotation>& notations, std::optional<DecimalMark> given,
                          Diagnostics& diagnostics) {
  for (NumberNotation& notation : notations) {
    if (notation.doubtful) notation.settled = mark_of(notation, *notation.doubtful, notations, given, diagnostics);
    notation.doubtful.reset();
  }
}

}  // namespace yardplan
