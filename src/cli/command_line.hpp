// The commands' flags and help.
#pragma once

#include <chrono>

namespace yardplan::cli {

/// Parses the arguments and runs their command. Returns the exit status.
int run_command_line(int argc, char** argv, std::chrono::steady_clock::time_point started);

}  // namespace yardplan::cli
