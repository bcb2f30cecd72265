// The command line: its flags and help, and failures as exit statuses.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <exception>

#include "api/problems.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "tables/values.hpp"

namespace yardplan::cli {
namespace {

std::string method_help() {
  std::string help = "How to solve; the first is the default";
  for (const Problem& problem : problems()) {
    help += fmt::format("\n{}: {}", problem.name, fmt::join(problem.methods, ", "));
  }
  return help;
}

CLI::Validator whole_number(std::int64_t least, std::int64_t most) {
  const auto judge = [=](const std::string& text) {
    const auto value = parse_integer(text);
    if (value && *value >= least && *value <= most) return std::string();
    return fmt::format("'{}' is not a whole number from {} to {}.", text, least, most);
  };
  return {judge, ""};
}

void add_seed(CLI::App& command, Arguments& arguments) {
  command.add_option("--seed", arguments.seed, "Seed for random choices (default 0)")
      ->type_name("N")
      ->check(whole_number(0, std::numeric_limits<std::int64_t>::max()));
}

void add_scenario(CLI::App& command, Arguments& arguments) {
  command.add_option("SCENARIO", arguments.scenario, "A folder of CSV tables")->required()->type_name("");
  command.add_option("--set", arguments.settings, "Override a row of the settings table; may be repeated")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  command.add_flag("--json", arguments.json, "Print the summary as JSON, and nothing else, on standard output");
}

CLI::App* add_solve(CLI::App& app, Arguments& arguments) {
  CLI::App* solve = app.add_subcommand("solve", "Plan a scenario, and prove how good the plan is");
  solve->add_option("-o,--output", arguments.output, "Write the plan here: a new folder or an earlier plan")
      ->type_name("PLAN");
  solve->add_option("--method", arguments.method, method_help())->type_name("NAME");
  solve->add_option("--time-limit", arguments.time_limit, "Stop with the best plan so far (default 60s)")
      ->type_name("DURATION");
  solve->add_option("--threads", arguments.threads, "Threads to use (default: one per core)")
      ->type_name("N")
      ->check(whole_number(1, 1024));
  add_seed(*solve, arguments);
  add_scenario(*solve, arguments);
  solve->footer(R"(Ctrl-C ends the run and keeps the best plan so far.

Examples:
  yardplan solve examples/five-days -o plan
  yardplan solve examples/five-days --set rollout_setup=20min --json
  yardplan solve examples/small --method arc --time-limit 2min)");
  return solve;
}

CLI::App* add_check(CLI::App& app, Arguments& arguments) {
  CLI::App* check = app.add_subcommand("check", "Replay a plan and list every rule that it breaks");
  add_scenario(*check, arguments);
  check->add_option("PLAN", arguments.plan, "A folder from solve, or one typed by hand")->required()->type_name("");
  check->footer(R"(Examples:
  yardplan check examples/small examples/small-plan
  yardplan check examples/small examples/small-plan --set rollout_setup=1h --json)");
  return check;
}

void add_generator(CLI::App& generate, const Problem& problem, Arguments& arguments) {
  CLI::App* command = generate.add_subcommand(problem.name, problem.generator.help);
  command->add_option("-o,--output", arguments.output, "A new folder")->required()->type_name("SCENARIO");
  add_seed(*command, arguments);
  for (const GeneratorOption& option : problem.generator.options) {
    const auto store = [&arguments, &option](const std::string& value) {
      arguments.generator_options[option.name] = value;
    };
    if (option.value_name.empty()) {
      command->add_flag_callback("--" + option.name, [store] { store("yes"); }, option.help);
    } else {
      command->add_option_function<std::string>("--" + option.name, store, option.help)->type_name(option.value_name);
    }
  }
  command->footer("Examples:\n" + problem.generator.examples);
}

CLI::App* add_generate(CLI::App& app, Arguments& arguments) {
  CLI::App* generate = app.add_subcommand("generate", "Write a seeded synthetic scenario");
  generate->require_subcommand(1);
  std::string examples = "Examples:";
  for (const Problem& problem : problems()) {
    add_generator(*generate, problem, arguments);
    examples += "\n" + problem.generator.examples;
  }
  generate->footer(examples);
  return generate;
}

/// CLI11 answers a misspelt or missing command with "A subcommand is required".
Diagnostic usage_error(CLI::App& app, const CLI::ParseError& error) {
  CLI::App* reached = &app;
  std::string path = app.get_name();
  while (!reached->get_subcommands().empty()) {
    reached = reached->get_subcommands().front();
    path += " " + reached->get_name();
  }
  std::vector<std::string> choices;
  for (const CLI::App* choice : reached->get_subcommands({})) choices.push_back(choice->get_name());
  if (choices.empty()) return {path, 0, "", error.what(), fmt::format("(See '{} --help'.)", path)};
  const std::vector<std::string> words = reached->remaining();
  if (words.empty()) return {path, 0, "", "Something must follow.", suggest("", choices)};
  return {path, 0, "", fmt::format("'{}' is unknown.", words.front()), suggest(words.front(), choices)};
}

int run(int argc, char** argv, std::chrono::steady_clock::time_point started) {
  CLI::App app("Plans railway freight yards, with a proven bound on every plan.", "yardplan");
  app.set_version_flag("--version", fmt::format("yardplan {}", version()), "Print the version and exit");
  app.require_subcommand(1);
  Arguments arguments;
  const CLI::App* solve = add_solve(app, arguments);
  const CLI::App* check = add_check(app, arguments);
  const CLI::App* generate = add_generate(app, arguments);
  app.footer(R"(Exit status: 0 for a plan or a passed check, 1 for no plan or a failed check, 2 for bad input or usage.

Examples:
  yardplan generate formation --days 5 -o week
  yardplan solve week -o plan
  yardplan check week plan
  yardplan solve --help)");

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw InputError(usage_error(app, error));
  }
  if (solve->parsed()) return run_solve(arguments, started);
  if (check->parsed()) return run_check(arguments);
  return run_generate(arguments, generate->get_subcommands().front()->get_name());
}

}  // namespace
}  // namespace yardplan::cli

// NOLINTNEXTLINE(bugprone-exception-escape): only a failure to print an error can escape.
int main(int argc, char** argv) {
  using namespace yardplan::cli;
  const auto started = std::chrono::steady_clock::now();
  try {
    return run(argc, argv, started);
  } catch (const yardplan::InputError& error) {
    print_diagnostics("error", error.diagnostics());
    return exit_bad_input;
  } catch (const std::exception& error) {
    print_line(stderr, fmt::format("yardplan failed, through no fault of your input: {}", error.what()));
    return exit_internal_fault;
  }
}
