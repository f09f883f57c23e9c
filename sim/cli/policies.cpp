#include <memory>

#include "sim/cli/commands.h"
#include "sim/cli/outputs.h"
#include "sim/cli/simulation_options.h"
#include "sim/plugin/loader.h"
#include "sim/report/catalogue.h"

namespace pagegrind {
namespace {

struct PoliciesFlags {
  std::vector<std::string> plugins;
  std::string json;
};

int run_policies(const PoliciesFlags& flags) {
  const Registry registry = registry_with(flags.plugins);
  SingleOutput(flags.json, flags.plugins).write(catalogue_json(registry.policies()));
  if (flags.json != "-") print(catalogue_text(registry.policies()));
  return 0;
}

}  // namespace

Command add_policies_command(CLI::App& app) {
  auto flags = std::make_shared<PoliciesFlags>();
  CLI::App* command = app.add_subcommand("policies", "List the policies and their parameters");
  add_plugin_option(*command, flags->plugins);
  add_output_option(*command, "--json", flags->json, "Write the list");
  return {command, [flags] { return run_policies(*flags); }};
}

}  // namespace pagegrind
