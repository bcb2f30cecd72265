// Gathers all the faults of an input, so that a user can mend them in one go.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "yardplan/errors.hpp"

namespace yardplan {

class Diagnostics {
 public:
  void error(Diagnostic diagnostic) { errors_.push_back(std::move(diagnostic)); }
  void warn(Diagnostic diagnostic) { warnings_.push_back(std::move(diagnostic)); }

  [[nodiscard]] int error_count() const { return static_cast<int>(errors_.size()); }
  /// Throws InputError if there is any error.
  void throw_errors() const;
  [[nodiscard]] const std::vector<Diagnostic>& warnings() const { return warnings_; }

 private:
  std::vector<Diagnostic> errors_;
  std::vector<Diagnostic> warnings_;
};

/// The name that `word` is most likely a misspelling of; empty if none is close.
[[nodiscard]] std::string closest_name(std::string_view word, std::span<const std::string> names);

/// A remedy for an unknown word: "Did you mean ...?" if one name is close, else the list of names.
[[nodiscard]] std::string suggest(std::string_view word, std::span<const std::string> names);

}  // namespace yardplan
