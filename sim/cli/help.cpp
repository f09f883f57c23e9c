#include <memory>

#include "sim/base/text.h"
#include "sim/cli/commands.h"
#include "sim/cli/help/parser.h"
#include "sim/cli/outputs.h"
#include "sim/io/error.h"

namespace pagegrind {
namespace {

struct HelpFlags {
  std::string command;
  std::string form = "text";
};

std::string help_in_form(const CLI::App& app, const HelpFlags& flags) {
  const CLI::App& chosen = flags.command.empty() ? app : find_command(app, flags.command);
  constexpr std::string_view kForms[] = {"text", "words", "man", "markdown"};
  const std::string_view form = spelt_as_in(kForms, flags.form);
  if (form == "text") return help::terminal_text(help::topic_of(chosen));
  if (form == "words") return help::completion_words(chosen);
  if (form != "man" && form != "markdown") {
    throw UsageError("--as is text, man, markdown or words, not '{}'", flags.form);
  }
  if (&chosen != &app) throw UsageError("--as {} covers every command, so name none", flags.form);

  std::vector<help::Topic> topics{help::topic_of(app)};
  for (const CLI::App* command : app.get_subcommands(nullptr)) {
    topics.push_back(help::topic_of(*command));
  }
  return form == "man" ? help::man_page(topics) : help::markdown(topics);
}

}  // namespace

Command add_help_command(CLI::App& app) {
  auto flags = std::make_shared<HelpFlags>();
  CLI::App* command = app.add_subcommand("help", "Explain a command and its options");
  std::vector<std::string_view> names;
  for (const CLI::App* each : std::as_const(app).get_subcommands(nullptr)) {
    names.emplace_back(each->get_name());
  }
  help::offer(command->add_option("COMMAND", flags->command,
                                  "The command to explain; without one, you get an overview"),
              names);
  command
      ->add_option("--as", flags->form,
                   "The form of the help: man and markdown cover every command, and words lists "
                   "what bash completes")
      ->type_name("text|man|markdown|words")
      ->capture_default_str();
  return {command, [&app, flags] {
            print(help_in_form(app, *flags));
            return 0;
          }};
}

}  // namespace pagegrind
