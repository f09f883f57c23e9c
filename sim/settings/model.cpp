#include "sim/settings/model.h"

#include <array>

#include "sim/base/text.h"

namespace pagegrind {
namespace {

constexpr Parameter kSwappiness{.name = "swappiness",
                                .help = "vm.swappiness: how readily anonymous pages are reclaimed",
                                .type = ParameterType::kCount,
                                .preset = "60",
                                .max = 200};
constexpr Parameter kPageCluster{.name = "page-cluster",
                                 .help = "vm.page-cluster: swap reads ahead up to 2^N pages",
                                 .type = ParameterType::kCount,
                                 .preset = "3",
                                 .max = 31};
constexpr Parameter kReadAhead{.name = "read-ahead",
                               .help = "the disk's read_ahead_kb, as a size",
                               .type = ParameterType::kSize,
                               .preset = "128K",
                               .max = 1U << 30};
constexpr Parameter kSwap{.name = "swap",
                          .help = "whether there is any swap space",
                          .type = ParameterType::kWord,
                          .preset = "on",
                          .words = "on|off"};
constexpr Parameter kPageCache{
    .name = "page-cache",
    .help = "warm if the files are already cached, and do not count toward the limit",
    .type = ParameterType::kWord,
    .preset = "cold",
    .words = "cold|warm"};
constexpr Parameter kInstructionNs{.name = "instruction-ns",
                                   .help = "the time of one instruction, for the kernel's timers",
                                   .preset = "2",
                                   .max = 1e6};
constexpr std::array kLinuxParameters{kSwappiness, kPageCluster, kReadAhead,
                                      kSwap,       kPageCache,   kInstructionNs};

}  // namespace

std::span<const Parameter> linux_parameters() { return kLinuxParameters; }

Expected<Model> parse_model(std::string_view text) {
  constexpr std::array<std::string_view, 2> kModels{"papers", "linux"};
  const auto pieces = split(text, ':');
  const bool is_linux = is_name(pieces[0], "linux");
  if (!is_linux && !is_name(pieces[0], "papers")) {
    return Failure{"unknown model '" + std::string(pieces[0]) + "'" +
                   did_you_mean(pieces[0], kModels) + "; the models are " + join(kModels)};
  }
  const auto given = Arguments::parse("model " + std::string(text),
                                      is_linux ? linux_parameters() : std::span<const Parameter>{},
                                      std::span(pieces).subspan(1));
  if (!given) return given.failure();
  if (!is_linux) return Model{};
  return Model{.name = "linux" + given->text(),
               .is_linux = true,
               .swappiness = static_cast<std::uint32_t>(given->count(kSwappiness)),
               .page_cluster = static_cast<std::uint32_t>(given->count(kPageCluster)),
               .read_ahead = given->size(kReadAhead),
               .has_swap = given->is(kSwap, "on"),
               .warm_page_cache = given->is(kPageCache, "warm"),
               .instruction_ns = given->real(kInstructionNs)};
}

}  // namespace pagegrind
