// The bytes of text files as UTF-8.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "tables/cell.hpp"

namespace yardplan {

/// The encoding that a setting names, by its usual name. Empty if it names none, or `auto`.
[[nodiscard]] std::string read_encoding(const Cell& setting);

/// Whether the bytes are neither UTF-8 nor UTF-16, and so need a code page.
[[nodiscard]] bool needs_code_page(std::string_view bytes);

/// Windows-1251 if the files' letters beyond ASCII mostly stand together, as in Cyrillic words; else Windows-1252.
[[nodiscard]] std::string guess_code_page(std::span<const std::string_view> files);

struct Decoded {
  std::string text;  ///< With no byte-order mark. It ends early if the bytes could not all be read.
  bool is_whole = true;
  std::string encoding;
};

/// `code_page` is used only if the bytes need one.
[[nodiscard]] Decoded decode(std::string bytes, const std::string& code_page);

}  // namespace yardplan
