#include "sim/cli/application.h"

#include <fcntl.h>
#include <unistd.h>

#include <iostream>
#include <vector>

#include "sim/base/text.h"
#include "sim/cli/commands.h"
#include "sim/cli/help/parser.h"
#include "sim/io/choice_error.h"
#include "sim/io/console.h"
#include "sim/io/error.h"

namespace pagegrind {
namespace {

constexpr int kExitFailed = 1;
constexpr int kExitBadUsage = 2;

thread_local std::vector<std::string> invocation_words;

std::vector<Command> add_commands(CLI::App& app) {
  // clang-format off
  return {
      add_run_command(app),
      add_record_command(app),
      add_replay_command(app),
      add_size_command(app),
      add_why_command(app),
      add_experiment_command(app),
      add_report_command(app),
      add_curve_command(app),
      add_info_command(app),
      add_policies_command(app),
      add_convert_command(app),
      add_generate_command(app),
      add_mix_command(app),
      add_help_command(app),
  };
  // clang-format on
}

// Where a standard stream is closed, one of our files would get its number and its text. What takes
// its place fails as it would, and a captured program still finds it closed.
void occupy_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0) ::open("/", O_PATH | O_CLOEXEC);
  }
}

// Some commands write to -o, so people try it on the others too.
void refuse_foreign_output_option(const CLI::App& command) {
  if (command.get_option_no_throw("-o") != nullptr) return;
  for (std::size_t i = 2; i < invocation_words.size() && invocation_words[i] != "--"; ++i) {
    const std::string& word = invocation_words[i];
    const CLI::Option* previous = command.get_option_no_throw(invocation_words[i - 1]);
    if (previous != nullptr && !previous->get_positional() && previous->get_items_expected() > 0) {
      continue;
    }
    // From the program's name on, the words are its own.
    if (command.get_positionals_at_end() && !word.starts_with('-')) return;
    if (!word.starts_with("-o") && !is_name(word.substr(0, word.find('=')), "--output")) continue;

    std::string options;
    for (const CLI::Option* option : command.get_options()) {
      if (option->get_group() != "Output" || option->get_type_name() != "FILE") continue;
      options += (options.empty() ? "" : " or ") + option->get_name() + " FILE";
    }
    throw UsageError("{} has no option -o; {}", command.get_name(),
                     options.empty() ? "it writes to standard output" : "it writes to " + options);
  }
}

int dispatch(int argc, const char* const* argv) {
  CLI::App app("How much memory a program needs, why it pages, and what each policy costs",
               "pagegrind");
  app.formatter_fn([](const CLI::App* command, const std::string&, CLI::AppFormatMode) {
    return help::terminal_text(help::topic_of(*command));
  });
  app.set_help_flag("-h,--help", "Show this help, or after a command, that command's options");
  app.set_version_flag("--version", "pagegrind " PAGEGRIND_VERSION, "Show the version");
  app.require_subcommand(0, 1);
  app.ignore_case()->option_defaults()->ignore_case();
  const std::vector<Command> commands = add_commands(app);
  // Last, or the commands would inherit it.
  app.footer(
      "The program runs under Valgrind, and its paging is simulated. Use size to find a memory "
      "limit for it, why to find the code that causes its paging, and run to compare page "
      "replacement policies on it.\n"
      "record saves a run as a trace. size, why and replay read such a trace, and those of other "
      "tools too. Temporary files go to $TMPDIR.\n"
      "pagegrind size -- sort words.txt -o sorted.txt\n"
      "pagegrind why --model linux -- sort words.txt -o sorted.txt\n"
      "pagegrind run -- sort words.txt -o sorted.txt\n"
      "pagegrind record -o sort.pgt -- sort words.txt -o sorted.txt\n"
      "pagegrind replay --policy all --memory 10% --csv sort.csv sort.pgt\n"
      "pagegrind help replay");
  if (argc > 1 && argv[1][0] != '-') refuse_foreign_output_option(find_command(app, argv[1]));
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    const auto chosen = app.get_subcommands();
    throw UsageError("{}; see pagegrind {}--help", error.what(),
                     chosen.empty() ? "" : chosen.front()->get_name() + " ");
  }
  for (const Command& command : commands) {
    if (command.parser->parsed()) return command.run();
  }
  std::cerr << app.help();
  return kExitBadUsage;
}

}  // namespace

const std::vector<std::string>& invocation() { return invocation_words; }

const CLI::App& find_command(const CLI::App& app, std::string_view name) {
  std::vector<std::string_view> names;
  for (const CLI::App* command : app.get_subcommands(nullptr)) {
    if (is_name(name, command->get_name())) return *command;
    names.emplace_back(command->get_name());
  }
  throw UsageError("unknown command '{}'{}; see pagegrind --help", name, did_you_mean(name, names));
}

int run_hosted(const std::string& command, std::span<const std::string> words,
               std::span<const std::string> hosts_words) {
  std::vector<const char*> argv{"pagegrind", command.c_str()};
  for (const std::string& word : hosts_words) argv.push_back(word.c_str());
  for (const std::string& word : words) argv.push_back(word.c_str());
  invocation_words = {"pagegrind", command};
  invocation_words.insert(invocation_words.end(), words.begin(), words.end());
  return dispatch(static_cast<int>(argv.size()), argv.data());
}

int run_application(int argc, char** argv) {
  occupy_closed_streams();
  // The program's own path would say something of the machine, and nothing of the results.
  invocation_words.assign(argv, argv + argc);
  invocation_words.at(0) = "pagegrind";
  try {
    return dispatch(argc, argv);
  } catch (const UsageError& error) {
    note(error.what());
    return kExitBadUsage;
  } catch (const ChoiceError& error) {
    std::cerr << "pagegrind: " << error.what() << '\n';
  } catch (const std::bad_alloc&) {
    note("out of memory");
  } catch (const std::exception& error) {
    note(error.what());
  }
  return kExitFailed;
}

}  // namespace pagegrind
