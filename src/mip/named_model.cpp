#include "mip/named_model.hpp"

#include <fmt/format.h>

namespace yardplan::mip {

std::string name_of(std::string_view symbol, const std::vector<std::string>& parts) {
  std::string name(symbol);
  for (char before = '('; const std::string& part : parts) {
    name += before;
    before = ',';
    for (const char c : part) {
      if ((c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '.') {
        name += c;
      } else {
        name += c == '-' ? "~" : fmt::format("%{:02X}", static_cast<unsigned char>(c));
      }
    }
  }
  return name += ')';
}

}  // namespace yardplan::mip
