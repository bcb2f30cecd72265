// libFuzzer's entry points. YARDPLAN_TARGET names the target, whose seeds are written to YARDPLAN_CORPUS.
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "fuzz/targets.hpp"

namespace {

std::string variable(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): there is one thread.
  return value == nullptr ? "" : value;
}

const yardplan::test::FuzzTarget& target() {
  static const auto& chosen = yardplan::test::fuzz_targets().at(variable("YARDPLAN_TARGET"));
  return chosen;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names.
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  const std::filesystem::path corpus = variable("YARDPLAN_CORPUS");
  if (corpus.empty()) return 0;
  int number = 0;
  for (const std::string& seed : target().seeds())
    std::ofstream(corpus / std::to_string(++number), std::ios::binary) << seed;
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  target().run({reinterpret_cast<const char*>(data), size});
  return 0;
}
// NOLINTEND(readability-identifier-naming)
