// Turns failures into exit statuses.
#include <fmt/format.h>

#include <csignal>
#include <cstdlib>
#include <exception>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "mip/solver.hpp"

// NOLINTNEXTLINE(bugprone-exception-escape): only a failure to print an error can escape.
int main(int argc, char** argv) {
  using namespace yardplan::cli;
  const auto started = std::chrono::steady_clock::now();
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));  // A limit on file size is then an error like a full disk.
  try {
    const int status = run_command_line(argc, argv, started);
    if (!yardplan::mip::has_solves_left_behind()) return status;
    // A normal exit would wait for a MIP solve that has not yet noticed the stop.
    static_cast<void>(std::fflush(nullptr));
    std::quick_exit(status);
  } catch (const yardplan::InputError& error) {
    print_diagnostics("error", error.diagnostics());
    return exit_bad_input;
  } catch (const std::bad_alloc&) {
    print_line(stderr,
               "error: There is not enough memory for this input. Plan a shorter period, or allow more memory.");
    return exit_bad_input;
  } catch (const std::exception& error) {
    print_line(stderr, fmt::format("yardplan failed, through no fault of your input: {}", error.what()));
    return exit_internal_fault;
  }
}
