#include "sim/cli/help/parser.h"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "sim/base/text.h"
#include "sim/settings/model.h"

namespace pagegrind::help {
namespace {

// Without --help, which the program's own topic explains once.
std::vector<const CLI::Option*> listed_options(const CLI::App& command) {
  return command.get_options([&](const CLI::Option* option) {
    return !option->get_group().empty() &&
           (option != command.get_help_ptr() || command.get_parent() == nullptr);
  });
}

std::vector<std::string> spellings(const CLI::Option& option) {
  if (option.get_positional()) return {option.get_name()};
  std::vector<std::string> names;
  for (const std::string& name : option.get_snames()) names.push_back("-" + name);
  for (const std::string& name : option.get_lnames()) names.push_back("--" + name);
  return names;
}

// " FILE"; nothing for a flag or an argument.
std::string value_of(const CLI::Option& option) {
  const bool takes_one = !option.get_positional() && option.get_items_expected_max() > 0;
  return takes_one ? " " + option.get_type_name() : "";
}

Entry entry_of(const CLI::Option& option) {
  const auto names = spellings(option);
  Entry entry{join(std::vector<std::string_view>(names.begin(), names.end())) + value_of(option),
              option.get_description()};
  if (!option.get_default_str().empty()) {
    entry.text += fmt::format(" (default: {})", option.get_default_str());
  }
  return entry;
}

std::string usage_of(const CLI::App& command) {
  if (command.get_parent() == nullptr) return "pagegrind COMMAND [OPTIONS] ...";
  std::string options;
  std::string arguments;
  for (const CLI::Option* option : listed_options(command)) {
    std::string word = spellings(*option).front() + value_of(*option);
    if (!option->get_positional()) {
      if (option->get_required()) options += " " + word;
    } else if (command.get_positionals_at_end()) {
      arguments += fmt::format(" -- {} [ARGUMENTS...]", word);
    } else if (command.get_option_no_throw("--no-children") != nullptr) {
      arguments += fmt::format(" {} | -- PROGRAM [ARGUMENTS...]", word);
    } else {
      if (option->get_expected_max() > 1) word += "...";
      arguments += option->get_required() ? " " + word : fmt::format(" [{}]", word);
    }
  }
  return fmt::format("pagegrind {} [OPTIONS]{}{}", command.get_name(), options, arguments);
}

std::vector<Group> groups_of(const CLI::App& command) {
  std::vector<Group> groups{{.title = "Commands"}, {.title = "Arguments"}, {.title = "Options"}};
  const auto add = [&](const std::string& title, Entry entry) {
    auto group = std::ranges::find(groups, title, &Group::title);
    if (group == groups.end()) group = groups.insert(group, {.title = title});
    group->entries.push_back(std::move(entry));
  };
  for (const CLI::App* inner : command.get_subcommands(nullptr)) {
    add("Commands", {inner->get_name(), inner->get_description()});
  }
  for (const CLI::Option* option : listed_options(command)) {
    std::string title = option->get_positional() ? "Arguments" : option->get_group();
    const bool is_one_noun =
        title != "Arguments" && title != "Options" && title.find(' ') == title.npos;
    if (is_one_noun) title += " options";
    add(title, entry_of(*option));
  }
  std::erase_if(groups, [](const Group& group) { return group.entries.empty(); });
  return groups;
}

Group linux_keys() {
  Group group{.title = "Keys of --model linux"};
  for (const Parameter& key : linux_parameters()) {
    group.entries.push_back({fmt::format(":{}={}", key.name, key.preset),
                             fmt::format("{} ({})", key.help, allowed_values(key))});
  }
  return group;
}

Group exit_statuses() {
  return {"Exit status",
          {{"0", "Done"},
           {"1", "Failed, as on a file that is missing or damaged"},
           {"2", "Bad usage"},
           {"3", "size found that the program needs more than --fail-above"},
           {"125", "A program was to be run, and its capture or simulation failed"},
           {"other",
            "A command that runs a program returns its status, whatever that is, or 128 + N after "
            "signal N"}}};
}

}  // namespace

Topic topic_of(const CLI::App& command) {
  Topic topic{.name = command.get_name(),
              .summary = command.get_description(),
              .usage = usage_of(command),
              .groups = groups_of(command)};
  if (command.get_option_no_throw("--model") != nullptr) topic.groups.push_back(linux_keys());
  if (command.get_parent() == nullptr) topic.groups.push_back(exit_statuses());
  const std::string footer = command.get_footer();
  for (const std::string_view line : split(footer, '\n')) {
    if (line.empty()) continue;
    (line.starts_with("pagegrind ") ? topic.examples : topic.paragraphs).emplace_back(line);
  }
  return topic;
}

// Only CLI11's own help would show an option's "text", so that is free to hold them.
CLI::Option* offer(CLI::Option* option, std::span<const std::string_view> values) {
  return option->option_text(join(values, " "));
}

std::string completion_words(const CLI::App& command) {
  std::string lines;
  for (const CLI::App* inner : command.get_subcommands(nullptr)) lines += inner->get_name() + "\n";
  for (const CLI::Option* option : command.get_options()) {
    if (option->get_group().empty()) continue;
    const std::string type = option->get_positional() ? " ARGUMENT" : value_of(*option);
    std::string values = option->get_option_text();
    if (type.find('|') != std::string::npos) values = join(split(type.substr(1), '|'), " ");
    for (const std::string& name : spellings(*option)) {
      lines += fmt::format("{}{} {}\n", name, type, values);
    }
  }
  return lines;
}

}  // namespace pagegrind::help
