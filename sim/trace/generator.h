// Synthetic traces of independent references to hot and cold pages.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "sim/trace/trace.h"

namespace pagegrind {

// 80/20 sends 80% of the references to 20% of the pages.
struct Locality {
  double references_percent = 80;
  double pages_percent = 20;

  bool operator==(const Locality&) const = default;
};

// Throws a UsageError.
Locality parse_locality(std::string_view text);
std::string locality_text(Locality locality);

struct GeneratorOptions {
  std::uint64_t references = 1'000'000;
  Pages pages{10'000};
  Locality locality;
  double write_ratio = 0.5;
  std::uint64_t seed = 1;
  Bytes page_size{4096};
};

// The same options give the same accesses on every platform. Impossible options throw a UsageError.
std::unique_ptr<TraceReader> generate_trace(const GeneratorOptions& options);

}  // namespace pagegrind
