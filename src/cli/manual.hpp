// The man page and shell completion, made from the command line's own definition so that they never fall behind it.
#pragma once

#include <string>

namespace CLI {
class App;
}

namespace yardplan::cli {

[[nodiscard]] std::string man_page(const CLI::App& app);
[[nodiscard]] std::string bash_completion(const CLI::App& app);

}  // namespace yardplan::cli
