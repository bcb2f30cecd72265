// Named values from a settings table or the command line.
#pragma once

#include <string>
#include <vector>

#include "tables/cell.hpp"
#include "yardplan/yardplan.hpp"

namespace yardplan {

class Settings {
 public:
  explicit Settings(Diagnostics& diagnostics) : diagnostics_(&diagnostics) {}

  void read_table(const Tables& tables);
  /// Puts values in place of the table's. Messages call each by `prefix` and its name.
  void override_with(const NamedValues& values, const std::string& prefix);

  /// The setting's value, which is empty if it is not given. Asking for a name makes it a known one.
  [[nodiscard]] Cell get(const std::string& name);
  /// The same, but reports a setting that is not given.
  [[nodiscard]] Cell require(const std::string& name, const std::string& remedy);

  /// Reports the settings that nothing has asked for, and throws if there is any error so far.
  void finish();

 private:
  struct Entry {
    std::string name;
    std::string value;
    std::string file;
    std::size_t row;
  };

  std::vector<Entry> entries_;
  std::vector<std::string> known_;
  std::string readable_table_;
  Diagnostics* diagnostics_;
};

}  // namespace yardplan
