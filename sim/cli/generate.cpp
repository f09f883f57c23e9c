#include <memory>

#include "sim/base/text.h"
#include "sim/cli/commands.h"
#include "sim/cli/words.h"
#include "sim/trace/generator.h"
#include "sim/trace/pgt/writer.h"

namespace pagegrind {
namespace {

// As typed.
struct GenerateFlags {
  explicit GenerateFlags(const GeneratorOptions& usual = {})
      : references(count_text(usual.references)),
        pages(count_text(usual.pages.count)),
        locality(locality_text(usual.locality)),
        write_ratio(decimal_text(usual.write_ratio, 6)),
        seed(count_text(usual.seed)),
        page_size(bytes_text(usual.page_size)) {}

  GeneratorOptions parse() const {
    return {.references = count_in("--references", references),
            .pages = Pages{count_in("--pages", pages)},
            .locality = parse_locality(locality),
            .write_ratio = real_in("--write-ratio", write_ratio),
            .seed = count_in("--seed", seed),
            .page_size = bytes_in("--page-size", page_size)};
  }

  std::string references;
  std::string pages;
  std::string locality;
  std::string write_ratio;
  std::string seed;
  std::string page_size;
  std::string output;
};

}  // namespace

Command add_generate_command(CLI::App& app) {
  auto flags = std::make_shared<GenerateFlags>();
  CLI::App* command =
      app.add_subcommand("generate", "Make a synthetic trace of hot and cold pages");
  command->footer("pagegrind generate --pages 5000 --locality 90/10 -o hot.pgt");
  const auto option = [&](const char* name, const char* type, std::string& value,
                          const char* help) {
    return command->add_option(name, value, help)->type_name(type)->capture_default_str();
  };
  option("--references", "N", flags->references, "How many references the trace has");
  option("--pages", "N", flags->pages, "How many pages they are drawn from");
  option("--locality", "X/Y", flags->locality, "X% of the references go to Y% of the pages");
  option("--write-ratio", "0..1", flags->write_ratio, "The chance that a reference is a write");
  option("--seed", "N", flags->seed, "The same seed gives the same trace on every platform");
  option("--page-size", "SIZE", flags->page_size, "The size of a page; give replay the same size");
  option("-o,--output", "FILE", flags->output, "The .pgt file; - is standard output")->required();
  return {command, [flags] {
            save_pgt(*generate_trace(flags->parse()), flags->output);
            return 0;
          }};
}

}  // namespace pagegrind
