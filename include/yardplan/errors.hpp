// What is wrong with an input, and where.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace yardplan {

struct Diagnostic {
  std::string file;     ///< A file, a folder or an option; empty if the fault has no place.
  std::size_t row = 0;  ///< As a spreadsheet counts, so the header is row 1; 0 if no single row is meant.
  std::string column;
  std::string message;
  std::string remedy;
};

/// One line: place, message and remedy.
[[nodiscard]] std::string to_string(const Diagnostic& diagnostic);

/// Bad input, a bad option or a destination that cannot be written. Carries every fault that was found.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Diagnostic> diagnostics);
  explicit InputError(Diagnostic diagnostic) : InputError(std::vector<Diagnostic>{std::move(diagnostic)}) {}

  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

}  // namespace yardplan
